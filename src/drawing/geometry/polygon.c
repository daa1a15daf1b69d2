/* Lists chords by strips, and counts those beside a place. */
#include "drawing/geometry/regions.h"

static int strip_at(const struct polygon *polygon, double y) {
    double share = (y - polygon->box.low.y) / (polygon->box.high.y - polygon->box.low.y);
    return (int)fmin(fmax(share * polygon->strips, 0), polygon->strips - 1);
}

void polygon_fit(struct polygon *polygon, const struct path *path, double tolerance) {
    polygon->margin = fmax(tolerance, FLATNESS * box_diagonal(path->box));
    polygon->box = box_widened(path->box, polygon->margin);
}

static bool flatten(struct polygon *polygon, const struct node *nodes, int segments) {
    polygon->chords = 0;
    for (int i = 0; i < segments; i++) {
        int chords = segment_chords(&nodes[i]);
        if (!RESERVE(polygon->arena, polygon->corners, polygon->chords + chords + 1))
            return false;
        for (int chord = 0; chord < chords; chord++)
            polygon->corners[polygon->chords++] = segment_place(&nodes[i], (double)chord / chords);
    }
    polygon->corners[polygon->chords] = polygon->corners[0];
    return true;
}

/* The first pass counts, and the second fills each strip from its end. */
static void list_chords(struct polygon *polygon, bool is_counted) {
    for (int i = 0; i < polygon->chords; i++) {
        double a = polygon->corners[i].y, b = polygon->corners[i + 1].y;
        int last = strip_at(polygon, fmax(a, b) + polygon->margin);
        for (int strip = strip_at(polygon, fmin(a, b) - polygon->margin); strip <= last; strip++) {
            polygon->first[strip] += is_counted ? -1 : 1;
            if (is_counted)
                polygon->listed[polygon->first[strip]] = i;
        }
    }
}

/* There are as many strips as keep each chord in about three. */
bool polygon_trace(struct polygon *polygon, const struct paths *paths, int index) {
    if (!flatten(polygon, path_nodes(paths, index), paths->list[index].segments))
        return false;
    double climb = 0;
    for (int i = 0; i < polygon->chords; i++)
        climb += fabs(polygon->corners[i + 1].y - polygon->corners[i].y) + 2 * polygon->margin;
    polygon->strips =
        1 + (int)(polygon->chords * fmin((polygon->box.high.y - polygon->box.low.y) / climb, 1));
    if (!RESERVE(polygon->arena, polygon->first, polygon->strips + 1))
        return false;
    ZERO(polygon->first, polygon->strips + 1);
    list_chords(polygon, false);
    for (int strip = 0; strip < polygon->strips; strip++)
        polygon->first[strip + 1] += polygon->first[strip];
    if (!RESERVE(polygon->arena, polygon->listed, polygon->first[polygon->strips]))
        return false;
    list_chords(polygon, true);
    return true;
}

/* By the parity of the chords to its right. */
enum side polygon_side(const struct polygon *polygon, struct point place) {
    bool is_inside = false;
    int strip = strip_at(polygon, place.y);
    for (int i = polygon->first[strip]; i < polygon->first[strip + 1]; i++) {
        struct point a = polygon->corners[polygon->listed[i]],
                     b = polygon->corners[polygon->listed[i] + 1];
        double twice = 2 * polygon->margin;
        bool is_far = (a.x > place.x + twice && b.x > place.x + twice) ||
                      (a.x < place.x - twice && b.x < place.x - twice);
        if (!is_far && distance_to_line(place, a, b) <= polygon->margin)
            return ON_EDGE;
        is_inside ^= (a.y > place.y) != (b.y > place.y) &&
                     place.x < a.x + (place.y - a.y) / (b.y - a.y) * (b.x - a.x);
    }
    return is_inside ? INSIDE : OUTSIDE;
}

enum side polygon_side_of_path(const struct polygon *polygon, const struct paths *paths,
                               int index) {
    const struct node *nodes = path_nodes(paths, index);
    enum side whole = polygon_side(polygon, node_place(nodes));
    for (int i = 0; i < paths->list[index].segments && whole != OUTSIDE; i++) {
        int samples = 3 + segment_chords(&nodes[i]) / 4;
        for (int sample = 1; sample <= samples && whole != OUTSIDE; sample++) {
            enum side side =
                polygon_side(polygon, segment_place(&nodes[i], (double)sample / samples));
            whole = side == ON_EDGE ? whole : side;
        }
    }
    return whole;
}
