/* Chooses the visits that a step of ruin and recreate takes out. */
#include "heuristic/repair.h"

enum {
    LONGEST_STRING = 8,
    MOST_STRINGS = 5,
    SCATTER = 100,      /* positions on each side from which single visits are taken */
    LONGEST_DETOUR = 30 /* of optional visits, traded for others */
};
#define DETOUR_NOISE 0.3
#define REVERSAL_SHARE 0.6 /* of the steps try one, and most of those find none to make */

/* Takes out up to so many visits after a position. */
static void remove_after(struct repair *repair, int position, int length) {
    struct tour *tour = repair->tour;
    int taken = 0;
    position = move_hole(repair, position);
    int next = repair->hole + repair->count;
    tour->cost -= tour_step(tour, position, next);
    for (; taken < length && next <= tour->model->last && repair->count < MOST_REMOVED;
         taken++, next++) {
        tour->cost -= tour_step(tour, next, next + 1);
        tour->position[repair->removed[repair->count++] = tour_slot(tour, next)] = NONE;
        tour_dirty(tour, next, next);
    }
    tour->cost += tour_step(tour, position, next);
    if (taken > 0)
        repair->scars[repair->scar_count++] = tour_slot(tour, position);
}

static void remove_around(struct repair *repair, int position, int longest) {
    int length = 1 + random_below(&repair->tour->random, longest);
    for (int back = 1 + random_below(&repair->tour->random, length); back > 0 && position > 0;
         back--)
        position = before(repair, position);
    remove_after(repair, position, length);
}

/* Strings of visits that lie near each other, or single ones from the stretch around. */
static void remove_nearby(struct repair *repair, int around) {
    struct tour *tour = repair->tour;
    if (random_below(&tour->random, 5) == 0) {
        int low = int_max(around - SCATTER, 1), high = int_min(around + SCATTER, tour->model->last);
        for (int count = 2 + random_below(&tour->random, LONGEST_STRING); count > 0; count--) {
            int position = low + random_below(&tour->random, high - low + 1);
            if (position < repair->hole || position >= repair->hole + repair->count)
                remove_after(repair, before(repair, position), 1);
        }
        return;
    }
    const struct near *near = tour_near(tour, tour_slot(tour, around));
    remove_around(repair, around, LONGEST_STRING);
    for (int strings = random_below(&tour->random, MOST_STRINGS); near->slot != NONE && strings > 0;
         near++) {
        if (tour->position[near->slot] > 0 && random_below(&tour->random, 2)) {
            remove_around(repair, tour->position[near->slot], LONGEST_STRING);
            strings--;
        }
    }
}

/* Of some length, the string whose removal saves most, with a little noise. */
static void remove_detour(struct repair *repair, int around) {
    enum { REACH = 200 };
    struct tour *tour = repair->tour;
    int length = 1 + random_below(&tour->random,
                                  1 + random_below(&tour->random,
                                                   int_min(LONGEST_DETOUR, tour->model->last)));
    int low = int_max(around - REACH, 0), high = int_min(around + REACH, tour->model->last),
        best = low;
    cost_t *so_far = tour->reach;
    double most = -INFINITY;
    so_far[0] = 0;
    for (int i = low; i <= high; i++) {
        int first = i - length;
        cost_t total = so_far[i - low] + tour_step(tour, i, i + 1);
        if (i < high)
            so_far[i + 1 - low] = total;
        if (first < low)
            continue;
        double saved = (double)(total - so_far[first - low] - tour_step(tour, first, i + 1)) *
                       (1 + DETOUR_NOISE * random_unit(&tour->random));
        best = saved > most ? first : best;
        most = saved > most ? saved : most;
    }
    tour->work += 8.0 * (high - low);
    remove_after(repair, best, length);
}

/* Lists the positions after `low`, up to `high`, whose visits have a predecessor among them.
 * Returns how many there are, or 0 if they are too many. Each cluster is one slot. */
static int list_successors(struct tour *tour, int low, int high, int positions[MOST_REMOVED]) {
    int count = 0;
    for (int position = low + 1; position <= high; position++) {
        bool is_successor = false;
        FOR_EACH_COVER(cover, tour->model, EARLIER, tour_slot(tour, position)) {
            is_successor |= tour->position[*cover] > low;
            tour->work += 3;
        }
        if (is_successor && count == MOST_REMOVED)
            return 0;
        if (is_successor)
            positions[count++] = position;
    }
    return count;
}

/* Reverses the visits between a position and the hole. */
static void reverse_up_to_hole(struct repair *repair, int low) {
    struct tour *tour = repair->tour;
    int high = repair->hole - 1;
    for (int position = low; position <= high; position++)
        tour->cost -= tour_step(tour, position, after(repair, position));
    for (int a = low + 1, b = high; a <= b; a++, b--) {
        int vertex = tour->route[a];
        tour->route[a] = tour_reversed(tour, tour->route[b]);
        tour->route[b] = tour_reversed(tour, vertex);
    }
    for (int position = low; position <= high; position++)
        tour->cost += tour_step(tour, position, after(repair, position));
    tour_reindex(tour, low + 1, high);
    int ends[] = {low, low + 1, high, after(repair, high)};
    for (int i = 0; i < COUNT_OF(ends); i++)
        tour_touch(tour, tour_slot(tour, ends[i]));
    tour->work += 20.0 * (high - low);
}

/* A 2-opt move that the order forbids. On a sheet that is any long one, since it would put some
 * outline before its holes. So the visits that have a predecessor in the stretch are taken out, and
 * the others are reversed. False, with nothing done, if it finds no such move. */
static bool remove_for_reversal(struct repair *repair, int around) {
    struct tour *tour = repair->tour;
    if (!tour->model->is_ordered || !tour->model->is_symmetric || tour->form->has_optional ||
        random_unit(&tour->random) > REVERSAL_SHARE)
        return false;
    int partner = random_neighbour(tour, tour_slot(tour, around));
    int back = random_below(&tour->random, 2), positions[MOST_REMOVED];
    int low = int_min(around, tour->position[partner]) - back,
        high = int_max(around, tour->position[partner]) - back;
    int count = low >= 0 && high <= tour->model->last && high - low >= LONGEST_STRING
                    ? list_successors(tour, low, high, positions)
                    : 0;
    if (count == 0)
        return false;
    for (int i = 0; i < count; i++)
        remove_after(repair, before(repair, positions[i]), 1);
    if (repair->hole + count <= high)
        move_hole(repair, high);
    reverse_up_to_hole(repair, low);
    return true;
}

void ruin(struct repair *repair, int around, bool is_trading) {
    if (is_trading && random_below(&repair->tour->random, 2))
        remove_detour(repair, around);
    else if (!remove_for_reversal(repair, around))
        remove_nearby(repair, around);
}
