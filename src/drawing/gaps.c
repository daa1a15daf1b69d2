/* Outlines that almost close. Their gaps stay open, since they may be tabs. End 2 s begins stroke
 * s, and 2 s + 1 ends it. */
#include "base/text.h"
#include "drawing/order.h"

/* The widest gap: as a share of the longer stroke between two ends, and of a stroke's diagonal
 * between its end and another line. */
#define ALMOST_CLOSED 0.02

enum { MOST_NOTICES = 5 };

struct search {
    const struct point *places;
    int from, nearest;
    double distance;
};

static bool may_be_nearer(void *context, int node, struct point gap) {
    (void)node;
    return hypot(gap.x, gap.y) < ((struct search *)context)->distance;
}

static void try_end(void *context, int end) {
    struct search *search = context;
    double distance = distance_between(search->places[end], search->places[search->from]);
    if (end != search->from && distance < search->distance) {
        search->nearest = end;
        search->distance = distance;
    }
}

/* Two ends are mates if each is the other's nearest. */
static bool find_mates(const struct paths *contours, struct arena *arena, int *mates) {
    struct kdtree tree;
    struct point *places;
    int *ends, *nearest, count = 0;
    if (!ALLOCATE(arena, places, 2 * contours->count) ||
        !ALLOCATE(arena, ends, 2 * contours->count) ||
        !ALLOCATE(arena, nearest, 2 * contours->count))
        return false;
    for (int end = 0; end < 2 * contours->count; end++) {
        mates[end] = NONE;
        places[count] = path_end(contours, end / 2, end % 2);
        ends[count] = end;
        count += !contours->list[end / 2].is_closed;
    }
    if (!kdtree_build(&tree, arena, places, count))
        return false;
    for (int i = 0; i < count; i++) {
        struct search search = {places, i, i, INFINITY};
        kdtree_search(&tree, places[i], (struct kd_visitor){may_be_nearer, try_end}, &search);
        nearest[i] = search.nearest;
    }
    for (int i = 0; i < count; i++) {
        int j = nearest[i];
        double longer =
            fmax(contours->list[ends[i] / 2].length, contours->list[ends[j] / 2].length);
        if (nearest[j] == i && distance_between(places[i], places[j]) < ALMOST_CLOSED * longer)
            mates[ends[i]] = ends[j];
    }
    return true;
}

/* The outlines, and then all contours that are in none. */
struct outlines {
    struct paths paths;
    struct multimap members;     /* by path: its contours */
    bool *is_passed, *is_member; /* by contour */
    int count;
};

static bool closes(struct outlines *outlines, const int *mates, int first) {
    int end = 2 * first;
    do {
        outlines->is_passed[end / 2] = true;
        end = mates[end ^ 1];
    } while (end != NONE && !outlines->is_passed[end / 2]);
    return end == 2 * first;
}

/* The tolerance is rounded up to two digits. */
static void tell_of_gap(const struct drawing_input *input, struct point place, double gap) {
    int places = (int)fmin(fmax(1 - floor(log10(gap)), 0), 15);
    double unit = (double)power_of_ten(places);
    notify(input->notices,
           "%s: an outline almost closes at %s,%s; its gap stays, unless --tolerance is %s or more",
           input->file, decimal_rounded(place.x, 3).text, decimal_rounded(place.y, 3).text,
           decimal_rounded((floor(gap * unit * (1 + 1e-9)) + 1) / unit, places).text);
}

static bool add_outline(const struct ordering *ordering, struct outlines *outlines,
                        const int *mates, int first) {
    const struct paths *contours = ordering->contours;
    struct point widest_at = {0};
    double widest = 0;
    int end = 2 * first;
    do {
        struct point from = path_end(contours, end / 2, !(end % 2));
        paths_append(&outlines->paths, contours, end / 2, end % 2);
        outlines->is_member[end / 2] = true;
        multimap_add(&outlines->members, outlines->paths.arena, outlines->count, end / 2);
        end = mates[end ^ 1];
        double gap = distance_between(from, path_end(contours, end / 2, end % 2));
        widest_at = gap > widest ? from : widest_at;
        widest = fmax(widest, gap);
    } while (end != 2 * first);
    if (++outlines->count <= MOST_NOTICES && widest > 0)
        tell_of_gap(ordering->input, widest_at, widest);
    return paths_finish(&outlines->paths, (struct path){.is_closed = true});
}

static bool list_outlines(const struct ordering *ordering, struct outlines *outlines,
                          const int *mates) {
    const struct paths *contours = ordering->contours;
    struct arena *arena = outlines->paths.arena;
    if (!ALLOCATE(arena, outlines->is_passed, contours->count) ||
        !ALLOCATE(arena, outlines->is_member, contours->count) ||
        !multimap_init(&outlines->members, arena, contours->count))
        return false;
    for (int i = 0; i < contours->count; i++)
        if (!outlines->is_passed[i] && closes(outlines, mates, i) &&
            !add_outline(ordering, outlines, mates, i))
            return false;
    if (outlines->count > MOST_NOTICES)
        notify(ordering->input->notices, "%s: %d more almost close", ordering->input->file,
               outlines->count - MOST_NOTICES);
    for (int i = 0; i < contours->count && outlines->count > 0; i++) {
        if (outlines->is_member[i])
            continue;
        multimap_add(&outlines->members, arena, outlines->paths.count, i);
        paths_append(&outlines->paths, contours, i, false);
        paths_finish(&outlines->paths, contours->list[i]);
    }
    return !arena->failed;
}

static bool order_members(struct ordering *ordering, const struct outlines *outlines,
                          struct order_pair pair) {
    FOR_EACH_VALUE(before, &outlines->members, pair.before) {
        FOR_EACH_VALUE(after, &outlines->members, pair.after) {
            if (!ordering_add(ordering, before, after, BY_GAPS))
                return false;
        }
    }
    return true;
}

bool order_almost_closed(struct ordering *ordering, int *mates) {
    struct arena arena = {.budget = ordering->arena->budget};
    struct outlines outlines = {.paths.arena = &arena};
    struct ordering closed = {.input = ordering->input,
                              .arena = &arena,
                              .contours = &outlines.paths,
                              .tolerance = ordering->tolerance};
    bool is_sound =
        find_mates(ordering->contours, &arena, mates) &&
        list_outlines(ordering, &outlines, mates) &&
        (outlines.count == 0 || (ordering_init(&closed) && nest_contours(&closed, NULL)));
    for (int i = 0; is_sound && i < closed.pair_count; i++)
        is_sound = closed.pairs[i].after >= outlines.count ||
                   order_members(ordering, &outlines, closed.pairs[i]);
    for (int end = 0; is_sound && end < 2 * ordering->contours->count; end++)
        mates[end] = outlines.is_member[end / 2] ? mates[end] : NONE;
    arena_release(&arena);
    return is_sound;
}

static struct point beyond(const struct paths *contours, const int *mates, int end) {
    const struct path *path = &contours->list[end / 2];
    if (mates[end] != NONE)
        return path_end(contours, mates[end] / 2, mates[end] % 2);
    struct point place = path_end(contours, end / 2, end % 2);
    double heading = segment_heading(
               path_nodes(contours, end / 2) + (end % 2 ? path->segments - 1 : 0), end % 2),
           step = (end % 2 ? ALMOST_CLOSED : -ALMOST_CLOSED) * box_diagonal(path->box);
    return (struct point){place.x + step * cos(heading), place.y + step * sin(heading), 0};
}

bool bridge_gaps(const struct paths *contours, const int *mates, struct paths *bridged) {
    for (int i = 0, end = 0; i < contours->count; i++, end += 2) {
        bool is_stroke = !contours->list[i].is_closed;
        if (is_stroke && mates[end] < end)
            paths_extend(bridged, beyond(contours, mates, end), 0);
        paths_append(bridged, contours, i, false);
        if (is_stroke && mates[end + 1] < end + 1)
            paths_extend(bridged, beyond(contours, mates, end + 1), 0);
        if (!paths_finish(bridged, contours->list[i]))
            return false;
    }
    return true;
}

static bool retraces(const struct node *nodes, int count, int a, int b, double tolerance) {
    const struct node *there = &nodes[a % count], *back = &nodes[b % count];
    return distance_between(segment_place(there, 0.25), segment_place(back, 0.75)) <= tolerance &&
           distance_between(segment_place(there, 0.75), segment_place(back, 0.25)) <= tolerance;
}

struct path unfolded(const struct paths *contours, int index, double tolerance) {
    struct path path = contours->list[index];
    const struct node *nodes = path_nodes(contours, index);
    int count = path.segments, half = count / 2, turn = 0;
    while (turn < half && !retraces(nodes, count, turn, turn + count - 1, tolerance))
        turn++;
    if (!path.is_closed || count % 2 || turn == half)
        return path;
    for (int i = 1; i < half; i++)
        if (!retraces(nodes, count, turn + i, turn + count - 1 - i, tolerance))
            return path;
    return (struct path){
        .first = path.first + turn, .segments = half, .length = path.length / 2, .box = path.box};
}
