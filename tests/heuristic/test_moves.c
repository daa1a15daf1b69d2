/* Each kind of move, on each kind of problem: the route keeps its visits and its order, and the
 * cost that the move updates is the true one. */
#include "support/testing.h"

#include "heuristic/reinsert.h"
#include "heuristic/tour.h"
#include "model/state.h"
#include "support/mid_sample.h"
#include "support/rig.h"

#include <stdio.h>
#include <stdlib.h>

enum { MID_SEEDS = 20, SMALL_SEEDS = 150, MOVES = 30 };

/* Far above the costs, so that the route is nearly random. */
#define NOISE 1e6

struct search {
    struct rig rig;
    struct tour_model *model;
    struct tour tour, other;
    word_t *visited;
};

/* False if there is nothing to move. It must be closed in any case. */
static bool search_open(struct search *search, const pcbnb_problem *problem, uint64_t seed) {
    struct rig *rig = &search->rig;
    rig_open(rig, problem, 1);
    search->model = NULL;
    if (rig->plan->depot_count == 0 || !rig_choose_depot(rig, 0, false))
        return false;
    search->model = tour_model_create(rig->form, &rig->limits);
    assert_non_null(search->model);
    assert_true(tour_init(&search->tour, &rig->arena, search->model, &rig->limits, seed) &&
                tour_init(&search->other, &rig->arena, search->model, &rig->limits, ~seed) &&
                ALLOCATE(&rig->arena, search->visited, rig->form->words));
    return search->model && search->model->last > 0;
}

static void search_close(struct search *search) {
    tour_model_free(search->model);
    assert_true(rig_close(&search->rig));
}

/* The route checker can judge only a route that uses no missing arc. */
static void check_tour(struct search *search) {
    const struct tour *tour = &search->tour;
    const struct form *form = tour->form;
    struct incumbent *incumbent = &search->rig.incumbent;
    cost_t cost = 0;
    int length = 0, placed = 0;
    assert_true(tour->route[0] == 0 && tour->route[form->length] == 0);
    bits_clear(search->visited, form->words);
    bits_add(search->visited, 0);
    for (int i = 0; i < form->length; i++) {
        if (i > 0) {
            assert_true(state_allows(form, search->visited, tour_slot(tour, i)));
            state_visit(form, search->visited, tour_slot(tour, i));
        }
        assert_int_equal(tour->position[tour_slot(tour, i)], i);
        cost += tour_step(tour, i, i + 1);
        if (form->original[tour->route[i]] != NONE)
            incumbent->translated[length++] = form->original[tour->route[i]];
    }
    for (int slot = 0; slot < form->slots; slot++)
        placed += tour->position[slot] != NONE;
    assert_int_equal(placed, form->length);
    assert_int_equal(tour->cost, cost);
    if (form_route_cost(form, tour->route) == COST_INF)
        return;
    struct error error = {0};
    if (!check_route(&incumbent->checker, incumbent->translated, length, &error))
        fail_msg("%s", error.message);
    assert_int_equal(incumbent->checker.cost, tour->cost + form->offset);
}

static int random_position(struct tour *tour) {
    return 1 + random_below(&tour->random, tour->model->last);
}

typedef void move_maker(struct search *search);

/* Every third move is undone. Returns how many changed the cost. */
static int try_moves(pcbnb_problem *problem, uint64_t seed, move_maker *move) {
    struct search search;
    struct tour *tour = &search.tour;
    int changes = 0;
    assert_non_null(problem);
    if (search_open(&search, problem, seed)) {
        tour_construct(tour, NULL, 0, NOISE);
        for (int i = 0; i < MOVES; i++) {
            cost_t before = tour->cost;
            tour_keep(tour);
            move(&search);
            check_tour(&search);
            changes += tour->cost != before;
            if (i % 3 == 0) {
                tour_undo(tour);
                check_tour(&search);
                assert_int_equal(tour->cost, before);
            }
        }
    }
    search_close(&search);
    pcbnb_problem_free(problem);
    return changes;
}

/* The count of changes keeps a move that does nothing from passing. */
static void try_on_all_kinds(pcbnb_context *context, move_maker *move) {
    int changes = 0;
    for (uint64_t seed = 0; seed < MID_SEEDS; seed++) {
        const char *kind;
        changes += try_moves(mid_sample(context, seed, &kind), seed, move);
    }
    for (uint64_t seed = 0; seed < SMALL_SEEDS; seed++) {
        struct sample sample;
        pcbnb_problem *problem;
        (seed % 3 ? sample_small : sample_medium)(&sample, seed);
        assert_int_equal(sample_build(&sample, context, &problem), PCBNB_OK);
        changes += try_moves(problem, seed, move);
    }
    assert_true(changes > 100);
}

static void construct(struct search *search) {
    tour_construct(&search->tour, NULL, 0, 3 * random_unit(&search->tour.random));
}

static void construction_gives_a_route(void **state) {
    try_on_all_kinds(*state, construct);
}

/* Cuts two to five arcs, and shuffles and reverses the segments between them. */
static void rearrange(struct search *search) {
    struct tour *tour = &search->tour;
    struct rearrangement change = {.count = 2 + random_below(&tour->random, MOST_CUTS - 1)};
    int segments[MOST_CUTS] = {0, 1, 2, 3};
    cost_t before = tour->cost;
    random_shuffle(&tour->random, segments, change.count - 1);
    change.cuts[0] = random_position(tour) - 1;
    for (int i = 1; i < change.count; i++) {
        change.cuts[i] =
            change.cuts[i - 1] + 1 + random_below(&tour->random, 1 + tour->model->last / 4);
        change.pieces[i - 1] = (struct stretch){segments[i - 1], random_below(&tour->random, 2)};
    }
    if (change.cuts[change.count - 1] <= tour->model->last && !tour_rearrange(tour, &change))
        assert_int_equal(tour->cost, before);
}

static void segments_are_rearranged_within_the_order(void **state) {
    try_on_all_kinds(*state, rearrange);
}

static void exchange(struct search *search) {
    struct tour *tour = &search->tour;
    cost_t before = tour->cost;
    tour_exchange(tour, tour_slot(tour, random_below(&tour->random, tour->form->length)));
    assert_true(tour->cost <= before);
}

static void an_exchange_of_arcs_never_loses(void **state) {
    try_on_all_kinds(*state, exchange);
}

static void choose_vertices(struct search *search) {
    struct tour *tour = &search->tour;
    cost_t before = tour->cost;
    tour_touch(tour, tour_slot(tour, random_position(tour)));
    tour_choose_vertices(tour);
    assert_true(tour->cost <= before);
    for (int i = 0; i < tour->form->length; i++)
        assert_int_equal(tour_slot(tour, i), tour->form->slot_of[tour->kept[i]]);
}

static void a_choice_of_vertices_keeps_the_sequence_and_never_loses(void **state) {
    try_on_all_kinds(*state, choose_vertices);
}

static void recreate(struct search *search) {
    tour_recreate(&search->tour, random_position(&search->tour));
}

static void ruin_and_recreate_gives_a_route(void **state) {
    try_on_all_kinds(*state, recreate);
}

/* The most visits in a row, of those with no predecessor, that now come the other way round. */
static int longest_reversal(const struct tour *tour) {
    int longest = 0, run = 0, last = NONE;
    for (int i = 1; i <= tour->model->last; i++) {
        int slot = tour->form->slot_of[tour->kept[i]];
        if (tour->model->first_cover[EARLIER][slot + 1] > tour->model->first_cover[EARLIER][slot])
            continue;
        run = tour->position[slot] < last ? run + 1 : 1;
        last = tour->position[slot];
        longest = int_max(longest, run);
    }
    return longest;
}

/* Two long rows of parts, each with a hole and with an open stroke beside it. */
static pcbnb_problem *two_rows_of_parts(pcbnb_context *context) {
    char *text;
    size_t size;
    FILE *file = open_memstream(&text, &size);
    fputs("0\nSECTION\n2\nENTITIES\n", file);
    for (int i = 0; i < 40; i++) {
        int x = 100 * (i / 2), y = 100 * (i % 2);
        for (int radius = 10; radius <= 30; radius += 20)
            fprintf(file, "0\nCIRCLE\n10\n%d\n20\n%d\n40\n%d\n", x, y, radius);
        fprintf(file, "0\nLINE\n10\n%d\n20\n%d\n11\n%d\n21\n%d\n", x + 40, y, x + 60, y + 20);
    }
    fputs("0\nENDSEC\n0\nEOF\n", file);
    fclose(file);
    pcbnb_problem *problem = parse_problem(context, text);
    free(text);
    return problem;
}

static void a_long_stretch_of_a_sheet_is_reversed_around_its_order(void **state) {
    struct search search;
    struct tour *tour = &search.tour;
    pcbnb_problem *problem = two_rows_of_parts(*state);
    int longest = 0;
    assert_true(search_open(&search, problem, 1));
    assert_true(search.model && search.model->is_ordered && search.model->form->mirror);
    tour_construct(tour, NULL, 0, 0);
    for (int i = 0; i < 300; i++) {
        tour_keep(tour);
        recreate(&search);
        check_tour(&search);
        longest = int_max(longest, longest_reversal(tour));
        tour_undo(tour);
    }
    assert_in_range(longest, 20, tour->form->length);
    search_close(&search);
    pcbnb_problem_free(problem);
}

/* The other route differs in a few places, as those of two annealers do. */
static void merge(struct search *search) {
    struct tour *tour = &search->tour, *other = &search->other;
    COPY(other->route, tour->route, tour->form->length);
    tour_index(other);
    for (int i = 0; i < 3; i++) {
        tour_keep(other);
        tour_recreate(other, random_position(other));
    }
    cost_t better = cost_min(tour->cost, other->cost), before = tour->cost;
    COPY(other->best, tour->route, tour->form->length);
    tour_merge(tour, other->route);
    assert_true(tour->cost <= better);
    /* A merge keeps its result. The test needs the earlier route to go back to. */
    COPY(tour->kept, other->best, tour->form->length);
    tour->kept_cost = before;
    tour_dirty(tour, 0, tour->form->length - 1);
}

static void a_merge_is_no_worse_than_either_route(void **state) {
    try_on_all_kinds(*state, merge);
}

/* Drops some visits and swaps two, which may break the order. */
static void reinsert(struct search *search) {
    struct tour *tour = &search->tour;
    const struct form *form = tour->form;
    struct reinsertion reinsertion;
    if (form->has_optional || !form->cost)
        return;
    assert_true(reinsertion_init(&reinsertion, &search->rig.arena, form));
    int a = random_position(tour), b = random_position(tour);
    reinsertion.length = 0;
    for (int i = 0; i < form->length; i++)
        if (i == 0 || random_below(&tour->random, 5) > 0)
            reinsertion.route[reinsertion.length++] = tour->route[i == a ? b : i == b ? a : i];
    double cost = reinsert_slots(&reinsertion);
    assert_int_equal(reinsertion.length, form->length);
    COPY(tour->route, reinsertion.route, form->length);
    tour_index(tour);
    if (form_route_cost(form, tour->route) != COST_INF)
        assert_true(fabs(cost - (double)tour->cost) <= 1e-12 * cost);
}

static void reinsertion_restores_the_visits_and_the_order(void **state) {
    try_on_all_kinds(*state, reinsert);
}

static void local_search_improves_a_random_route_of_each_kind(void **state) {
    for (uint64_t seed = 0; seed < MID_SEEDS; seed++) {
        const char *kind;
        struct search search;
        pcbnb_problem *problem = mid_sample(*state, seed, &kind);
        assert_true(search_open(&search, problem, seed));
        tour_construct(&search.tour, NULL, 0, 0);
        for (int i = 0; i < 20 * search.rig.form->length; i++)
            rearrange(&search);
        cost_t before = search.tour.cost;
        tour_polish(&search.tour);
        check_tour(&search);
        if (search.tour.cost > before / 5 * 3)
            fail_msg("%s: from %lld only to %lld", kind, (long long)before,
                     (long long)search.tour.cost);
        search_close(&search);
        pcbnb_problem_free(problem);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(construction_gives_a_route),
        cmocka_unit_test(segments_are_rearranged_within_the_order),
        cmocka_unit_test(an_exchange_of_arcs_never_loses),
        cmocka_unit_test(a_choice_of_vertices_keeps_the_sequence_and_never_loses),
        cmocka_unit_test(ruin_and_recreate_gives_a_route),
        cmocka_unit_test(a_long_stretch_of_a_sheet_is_reversed_around_its_order),
        cmocka_unit_test(a_merge_is_no_worse_than_either_route),
        cmocka_unit_test(reinsertion_restores_the_visits_and_the_order),
        cmocka_unit_test(local_search_improves_a_random_route_of_each_kind),
    };
    return cmocka_run_group_tests_name("moves", tests, enter_scratch, leave_scratch);
}
