/* Measures arcs, and builds paths from nodes. */
#include "drawing/geometry/path.h"

double segment_length(const struct node *segment) {
    double half = segment_angle(segment) / 2;
    return distance_between(node_place(segment), node_place(segment + 1)) *
           (half == 0 ? 1 : half / sin(half));
}

/* The chord to that place is the whole chord, shortened and turned. This needs no centre, so it
 * holds for the flattest arc. */
struct point segment_place(const struct node *segment, double share) {
    double half = segment_angle(segment) / 2, dx = segment[1].x - segment->x,
           dy = segment[1].y - segment->y;
    if (half == 0)
        return (struct point){segment->x + share * dx, segment->y + share * dy, 0};
    double scale = sin(share * half) / sin(half), along = scale * cos((share - 1) * half),
           across = scale * sin((share - 1) * half);
    return (struct point){segment->x + along * dx - across * dy,
                          segment->y + along * dy + across * dx, 0};
}

double segment_heading(const struct node *segment, double share) {
    return atan2(segment[1].y - segment->y, segment[1].x - segment->x) +
           (share - 0.5) * segment_angle(segment);
}

double distance_to_line(struct point place, struct point from, struct point to) {
    double dx = to.x - from.x, dy = to.y - from.y, squared = dx * dx + dy * dy;
    double along = (place.x - from.x) * dx + (place.y - from.y) * dy;
    double share = along <= 0 ? 0 : along >= squared ? 1 : along / squared;
    return distance_between(place, (struct point){from.x + share * dx, from.y + share * dy, 0});
}

/* An arc reaches furthest where it heads along an axis. */
static struct box box_with_segment(struct box box, const struct node *segment) {
    double angle = segment_angle(segment), middle = angle == 0 ? 0 : segment_heading(segment, 0.5);
    for (int quarter = 0; quarter < 4 && angle != 0; quarter++) {
        double share = 0.5 + remainder(quarter * M_PI_2 - middle, 2 * M_PI) / angle;
        if (share > 0 && share < 1)
            box = box_with(box, segment_place(segment, share));
    }
    return box_with(box, node_place(segment + 1));
}

static bool is_same_place(struct point a, struct point b) {
    const double rounding = 1e-13;
    return fabs(a.x - b.x) + fabs(a.y - b.y) <= rounding * (fabs(a.x) + fabs(a.y));
}

void paths_extend(struct paths *paths, struct point place, double bulge) {
    struct node *last =
        paths->node_count > paths->settled ? &paths->nodes[paths->node_count - 1] : NULL;
    if (last && is_same_place(node_place(last), place))
        *last = (struct node){last->x, last->y, bulge, paths->style};
    else if (!paths->arena->failed && RESERVE(paths->arena, paths->nodes, paths->node_count + 1))
        paths->nodes[paths->node_count++] = (struct node){place.x, place.y, bulge, paths->style};
}

void paths_append(struct paths *paths, const struct paths *from, int index, bool is_reversed) {
    int last = from->list[index].segments;
    const struct node *nodes = path_nodes(from, index);
    for (int i = 0; i <= last; i++) {
        const struct node *segment = i == last ? NULL : &nodes[is_reversed ? last - 1 - i : i];
        if (segment || last == 0)
            paths->style = (segment ? segment : nodes)->style;
        double bulge = segment ? segment->bulge : 0;
        paths_extend(paths, node_place(&nodes[is_reversed ? last - i : i]),
                     is_reversed ? -bulge : bulge);
    }
}

struct path *paths_finish(struct paths *paths, struct path facts) {
    facts.first = paths->settled;
    if (facts.is_closed && paths->node_count > facts.first)
        paths_extend(paths, node_place(&paths->nodes[facts.first]), 0);
    facts.segments = paths->node_count - facts.first - 1;
    if (facts.segments < !facts.is_point || paths->arena->failed ||
        !RESERVE(paths->arena, paths->list, paths->count + 1)) {
        paths->node_count = paths->settled;
        return NULL;
    }
    struct node *nodes = paths->nodes + facts.first;
    nodes[facts.segments].bulge = 0;
    facts.length = 0;
    facts.box = box_at(node_place(nodes));
    for (int i = 0; i < facts.segments; i++) {
        facts.length += segment_length(&nodes[i]);
        facts.box = box_with_segment(facts.box, &nodes[i]);
    }
    paths->settled = paths->node_count;
    paths->list[paths->count] = facts;
    return &paths->list[paths->count++];
}

struct box paths_box(const struct paths *paths) {
    struct box box = paths->list->box;
    for (const struct path *path = paths->list; path < paths->list + paths->count; path++)
        box = box_united(box, path->box);
    return box;
}
