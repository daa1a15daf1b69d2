/* The large neighbourhood: ruin and recreate. */
#include "heuristic/tour.h"

enum {
    LONGEST_STRING = 10,
    MOST_STRINGS = 3,
    BLINK_ONE_IN = 12, /* a better place is overlooked this often, so that repairs vary */
    LONGEST_SEGMENT = 50,
    SWAP_ATTEMPTS = 8
};

struct repair {
    struct tour *tour;
    int length; /* of what is left of the route */
    int *removed, count;
    cost_t typical; /* cost of an arc */
};

static void remove_at(struct repair *repair, int position) {
    int slot = tour_slot(repair->tour, position);
    if (repair->tour->position[slot] != NONE) {
        repair->tour->position[slot] = NONE;
        repair->removed[repair->count++] = slot;
    }
}

static void remove_string(struct repair *repair, int around) {
    struct tour *tour = repair->tour;
    int length = 1 + random_below(&tour->random, LONGEST_STRING);
    int first = around - random_below(&tour->random, length);
    for (int i = int_max(first, 1); i < int_min(first + length, tour->form->length); i++)
        remove_at(repair, i);
}

static int random_position(struct tour *tour) {
    return 1 + random_below(&tour->random, tour->form->length - 1);
}

/* Strings of visits that lie near each other, or single ones from anywhere. */
static void ruin(struct repair *repair) {
    struct tour *tour = repair->tour;
    if (random_below(&tour->random, 5) == 0) {
        for (int count = 2 + random_below(&tour->random, LONGEST_STRING); count > 0; count--)
            remove_at(repair, random_position(tour));
    } else {
        int seed = random_position(tour), strings = random_below(&tour->random, MOST_STRINGS);
        remove_string(repair, seed);
        for (const int *near = tour->landscape->near[tour_slot(tour, seed)];
             *near != NONE && strings > 0; near++) {
            if (tour->position[*near] > 0 && random_below(&tour->random, 2)) {
                remove_string(repair, tour->position[*near]);
                strings--;
            }
        }
    }
    for (int i = 0; i < tour->form->length; i++)
        if (tour->position[tour_slot(tour, i)] != NONE)
            tour->route[repair->length++] = tour->route[i];
    tour->route[repair->length] = 0;
}

/* An arc that the order rules out only spans visits that are still to be put back. */
static inline cost_t gap_cost(const struct repair *repair, int from, int to) {
    const struct form *form = repair->tour->form;
    cost_t cost = tour_arc(repair->tour, from, to);
    if (cost < repair->tour->landscape->penalty)
        return cost;
    bool is_spanned =
        from == 0 || to == 0 || bits_has(form_after(form, form->slot_of[from]), form->slot_of[to]);
    return is_spanned && repair->count > 0 ? repair->typical : cost;
}

/* A slot may go after position `first`, up to after position `last`. */
static void find_window(const struct repair *repair, int slot, int *first, int *last) {
    const struct tour *tour = repair->tour;
    const word_t *before = form_before(tour->form, slot), *after = form_after(tour->form, slot);
    *first = 0;
    *last = repair->length - 1;
    for (int i = 1; i < repair->length && form_is_ordered(tour->form); i++) {
        if (bits_has(after, tour_slot(tour, i))) {
            *last = i - 1;
            break;
        }
        *first = bits_has(before, tour_slot(tour, i)) ? i : *first;
    }
}

/* Any unused vertex of the slot's cluster may come back in its place. */
static void insert(struct repair *repair, int slot, bool is_forced) {
    struct tour *tour = repair->tour;
    const struct form *form = tour->form;
    const struct cluster *cluster = form_cluster(form, slot);
    int begin = form->first_vertex[cluster->first_slot];
    int end = form->first_vertex[cluster->first_slot + cluster->slots], first, last;
    while (is_forced && end - begin > 1) {
        int v = begin + random_below(&tour->random, end - begin);
        if (tour->position[form->slot_of[v]] == NONE)
            end = (begin = v) + 1;
    }
    find_window(repair, slot, &first, &last);
    cost_t least = COST_INF;
    int best_place = first, best_vertex = NONE;
    for (int i = first; i <= last; i++) {
        int from = tour->route[i], to = tour->route[i + 1];
        cost_t saved = gap_cost(repair, from, to);
        for (int v = begin; v < end; v++) {
            if (cluster->slots > 1 && tour->position[form->slot_of[v]] != NONE)
                continue;
            cost_t added = gap_cost(repair, from, v) - saved;
            if (added < least && (added += gap_cost(repair, v, to)) < least &&
                (best_vertex == NONE || random_below(&tour->random, BLINK_ONE_IN) > 0)) {
                least = added;
                best_place = i;
                best_vertex = v;
            }
        }
    }
    COPY(tour->route + best_place + 2, tour->route + best_place + 1, repair->length++ - best_place);
    tour->route[best_place + 1] = best_vertex;
    tour->position[form->slot_of[best_vertex]] = best_place + 1;
    tour->work += 2.0 * repair->length + (last - first + 1) * (4 + 2.5 * (end - begin));
}

static void ruin_and_recreate(struct tour *tour) {
    struct repair repair = {
        .tour = tour, .removed = tour->spare, .typical = 2 * tour->cost / tour->form->length};
    ruin(&repair);
    random_shuffle(&tour->random, repair.removed, repair.count);
    for (bool is_forced = random_below(&tour->random, 3) == 0; repair.count > 0;
         is_forced = false) {
        repair.count--;
        insert(&repair, repair.removed[repair.count], is_forced);
    }
    tour_index(tour);
}

static bool swap_at_random(struct tour *tour) {
    for (int attempt = 0; attempt < SWAP_ATTEMPTS; attempt++) {
        int longest = 2 + random_below(&tour->random, int_min(LONGEST_SEGMENT, tour->form->length));
        int a = random_position(tour) - 1, b = a + 1 + random_below(&tour->random, longest);
        int c = b + 1 + random_below(&tour->random, longest);
        if (c < tour->form->length && tour_may_swap(tour, a, b, c)) {
            tour_swap(tour, a, b, c);
            return true;
        }
    }
    return false;
}

void tour_shake(struct tour *tour) {
    if (random_below(&tour->random, 4) > 0 || !swap_at_random(tour))
        ruin_and_recreate(tour);
}
