/* Applies the rules of order in turn: first nesting, and then areas that contours enclose together.
 */
#include "drawing/order.h"

#include "base/text.h"

bool add_further_order(problem_t *problem, int before, int after) {
    struct drawing *drawing = problem->drawing;
    if (!RESERVE(&problem->arena, drawing->further_order, drawing->further_count + 1))
        return false;
    drawing->further_order[drawing->further_count++] = (struct order_pair){before, after};
    return clustering_add_order(&problem->clusters, problem, before, after);
}

void forget_further_order(problem_t *problem, int before, int after) {
    struct drawing *drawing = problem->drawing;
    for (int i = drawing ? drawing->further_count - 1 : -1; i >= 0; i--)
        if (drawing->further_order[i].before == before && drawing->further_order[i].after == after)
            drawing->further_order[i] = drawing->further_order[--drawing->further_count];
}

/* A stroke that ends within the tolerance of a curve must reach its chords too. Noding itself may
 * use up half of the reach, and a spline is already chords. */
static double reach_of(const struct drawing *drawing) {
    const double rounding = 1e-12;
    struct box all = paths_box(&drawing->contours);
    double reach = fmax(2 * drawing->tolerance,
                        rounding * (1 + box_diagonal(box_with(all, (struct point){0}))));
    for (int i = 0; i < drawing->contours.count; i++)
        reach = fmax(reach, FLATNESS * box_diagonal(drawing->contours.list[i].box));
    return reach;
}

static void warn_of_unattached(const struct drawing_input *input, const struct paths *contours,
                               struct unattached unattached) {
    struct point place = path_end(contours, unattached.first, false);
    if (unattached.count > 0)
        notify(input->notices,
               "%s: warning: contours overlap so that %d may be cut mostly on parts that have come "
               "free, such as the one at %s,%s; --layers can leave out what is not to be cut",
               input->file, unattached.count, decimal_rounded(place.x, 3).text,
               decimal_rounded(place.y, 3).text);
}

bool order_contours(const struct drawing_input *input, problem_t *problem) {
    const struct paths *contours = &problem->drawing->contours;
    struct arena arena = {.budget = input->limits->budget};
    struct noding noding = {
        .arena = &arena, .limits = input->limits, .reach = reach_of(problem->drawing)};
    struct arrangement arrangement;
    struct unattached unattached = {0};
    bool is_sound = node_paths(&noding, contours) &&
                    nest_contours(problem, &noding.touching, input->limits) &&
                    arrange_paths(&arrangement, &noding, contours) &&
                    keep_attached(problem, &arrangement, input->limits, &unattached);
    arena_release(&arena);
    if (is_sound)
        warn_of_unattached(input, contours, unattached);
    if (!noding.is_too_large)
        return is_sound;
    notify(input->notices,
           "%s: warning: there are too many segments and crossings to find what contours enclose "
           "together, so only what lies wholly inside a closed contour is cut before it; --layers "
           "can leave some out",
           input->file);
    return nest_contours(problem, NULL, input->limits);
}
