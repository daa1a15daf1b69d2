/* Weighs the sparse graph, and moves the prices and penalties along the subgradient. */
#include "bound/one_tree.h"

#include "lp/relaxation/duals_step.h"

#include "base/sort.h"
#include "heuristic/annealers.h"

#define MOST_DISTANCES 8e6 /* in the sparse graph */
#define MOMENTUM 0.8
#define FIRST_STEP 0.7     /* of the mean edge of a tree */
#define STEP_DECLINE 0.02  /* of a round's first step, by its end */
#define ROUND_DECLINE 0.65 /* of the first step, from round to round */
enum { FINEST_UNIT = 1024, SPARSE_DEGREE = 7, LEAST_STEPS = 20 };

/* A vertex's two highest penalties, as places among the multipliers, or NONE. */
struct star {
    int penalties[2];
};

static cost_t multiplier_at(const struct one_tree *one_tree, int place) {
    return place == NONE ? 0 : one_tree->multipliers[place];
}

static bool add_pair(struct one_tree *one_tree, int a, int b) {
    const struct form *form = one_tree->form;
    struct arena *arena = &one_tree->arena;
    struct slot_pair pair = {{a, b}, {NONE, NONE}, one_tree->distance_count};
    int count = one_tree->multiplier_count;
    for (int side = 0; side < 2; side++) {
        int size = one_tree->proof ? 1 : form_slot_size(form, pair.slots[side]);
        pair.penalties[side] = size > 1 ? count : NONE;
        count += size > 1 ? size : 0;
    }
    if (!RESERVE(arena, one_tree->pairs, one_tree->pair_count + 1) ||
        !RESERVE(arena, one_tree->edges, one_tree->pair_count + 1) ||
        !RESERVE(arena, one_tree->multipliers, count) || !RESERVE(arena, one_tree->ascent, count) ||
        !RESERVE(arena, one_tree->distances,
                 cell(form_slot_size(form, a), form_slot_size(form, b), pair.distances)))
        return false;
    one_tree->multiplier_count = count;
    one_tree->pairs[one_tree->pair_count++] = pair;
    for (int u = form->first_vertex[a]; u < form->first_vertex[a + 1]; u++)
        for (int v = form->first_vertex[b]; v < form->first_vertex[b + 1]; v++)
            one_tree->distances[one_tree->distance_count++] =
                form_distance(form, u, v) * one_tree->unit;
    return true;
}

static void note_penalty(struct one_tree *one_tree, int v, int place) {
    int *penalties = one_tree->stars[v].penalties;
    cost_t penalty = one_tree->multipliers[place];
    if (penalty <= multiplier_at(one_tree, penalties[1]))
        return;
    bool is_highest = penalty > multiplier_at(one_tree, penalties[0]);
    penalties[1] = is_highest ? penalties[0] : place;
    penalties[0] = is_highest ? place : penalties[0];
}

static struct tree_edge weigh_pair(struct one_tree *one_tree, int index) {
    const struct slot_pair *pair = &one_tree->pairs[index];
    const cost_t *price = one_tree->multipliers, *distance = one_tree->distances + pair->distances;
    const int *a = one_tree->form->first_vertex + pair->slots[0],
              *b = one_tree->form->first_vertex + pair->slots[1];
    struct tree_edge edge = {.weight = COST_INF, .pair = index};
    for (int u = a[0]; u < a[1]; u++) {
        cost_t own =
            (pair->penalties[0] == NONE ? 0 : price[pair->penalties[0] + u - a[0]]) - price[u];
        for (int v = b[0]; v < b[1]; v++) {
            cost_t weight = *distance++ + own - price[v] +
                            (pair->penalties[1] == NONE ? 0 : price[pair->penalties[1] + v - b[0]]);
            edge.ends[0] = weight < edge.weight ? u : edge.ends[0];
            edge.ends[1] = weight < edge.weight ? v : edge.ends[1];
            edge.weight = cost_min(edge.weight, weight);
        }
    }
    for (int u = a[0]; u < a[1] && pair->penalties[0] != NONE; u++)
        note_penalty(one_tree, u, pair->penalties[0] + u - a[0]);
    for (int v = b[0]; v < b[1] && pair->penalties[1] != NONE; v++)
        note_penalty(one_tree, v, pair->penalties[1] + v - b[0]);
    return edge;
}

static cost_t add_tree(struct one_tree *one_tree) {
    cost_t total = 0;
    for (const struct tree_edge *edge = one_tree->tree; edge < one_tree->tree + one_tree->tree_size;
         edge++) {
        total += edge->weight;
        for (int side = 0; side < 2; side++) {
            int v = edge->ends[side],
                first = edge->pair == NONE ? NONE : one_tree->pairs[edge->pair].penalties[side];
            one_tree->ascent[v].slope--;
            if (first != NONE)
                one_tree
                    ->ascent[first + v - one_tree->form->first_vertex[one_tree->form->slot_of[v]]]
                    .slope++;
        }
    }
    return total;
}

static cost_t add_stars(struct one_tree *one_tree) {
    const struct form *form = one_tree->form;
    cost_t total = 0;
    for (int slot = 1; slot < form->slots; slot++) {
        cost_t least = COST_INF;
        int best = 0;
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++) {
            const int *penalties = one_tree->stars[v].penalties;
            cost_t value = problem_weight(form->problem, form->original[v]) * one_tree->unit +
                           2 * one_tree->multipliers[v] - multiplier_at(one_tree, penalties[0]) -
                           multiplier_at(one_tree, penalties[1]);
            best = value < least ? v : best;
            least = cost_min(least, value);
        }
        total += least;
        one_tree->ascent[best].slope += 2;
        for (int i = 0; i < 2; i++)
            if (one_tree->stars[best].penalties[i] != NONE)
                one_tree->ascent[one_tree->stars[best].penalties[i]].slope--;
    }
    return total;
}

/* The lightest arc of one direction between the depot and any slot but one. */
static struct tree_edge depot_arc(const struct one_tree *one_tree, int direction, int except) {
    struct tree_edge arc = {.weight = COST_INF};
    for (int v = 1; v < one_tree->form->n; v++) {
        cost_t weight = cost_add(one_tree->to_depot[direction][v], -one_tree->multipliers[v]);
        if (weight < arc.weight && one_tree->form->slot_of[v] != except)
            arc = (struct tree_edge){weight, {0, v}, NONE};
    }
    return arc;
}

/* Two arcs to different slots. One of them can be taken to be the lightest of its direction. */
static cost_t add_depot(struct one_tree *one_tree) {
    struct tree_edge arcs[2][2];
    for (int direction = 0; direction < 2; direction++) {
        arcs[direction][0] = depot_arc(one_tree, direction, NONE);
        arcs[direction][1] =
            depot_arc(one_tree, !direction,
                      one_tree->proof ? NONE : one_tree->form->slot_of[arcs[direction][0].ends[1]]);
    }
    const struct tree_edge *best =
        arcs[arcs[1][0].weight + arcs[1][1].weight < arcs[0][0].weight + arcs[0][1].weight];
    one_tree->ascent[best[0].ends[1]].slope--;
    one_tree->ascent[best[1].ends[1]].slope--;
    return best[0].weight + best[1].weight;
}

static void raise_bound(struct one_tree *one_tree, cost_t without_depot) {
    const struct form *form = one_tree->form;
    cost_t depot = form->original[0] == NONE ? 0 : problem_weight(form->problem, form->original[0]);
    one_tree->bound = cost_max(one_tree->bound, without_depot + depot - form->offset);
}

/* A vertex's weight is part of the arcs into it. */
static void log_tree(const struct one_tree *one_tree) {
    const struct form *form = one_tree->form;
    struct proof_text text;
    cost_t *leave, *enter, *visits;
    proof_text_open(&text);
    if (ALLOCATE(&text.arena, leave, form->n) && ALLOCATE(&text.arena, enter, form->n) &&
        ALLOCATE(&text.arena, visits, form->slots)) {
        for (int v = 1; v < form->n; v++) {
            int slot = form->slot_of[v];
            leave[v] = one_tree->multipliers[v];
            enter[v] =
                leave[v] + (problem_weight(form->problem, form->original[v]) - form->shift[INNER]) *
                               one_tree->unit;
            visits[slot] = v == form->first_vertex[slot]
                               ? leave[v] + enter[v]
                               : cost_min(visits[slot], leave[v] + enter[v]);
        }
        write_plain_duals(&text, one_tree->proof, one_tree->unit, leave, enter, visits);
        proof_words(&text, "tree");
    }
    proof_add_bound(one_tree->proof, one_tree->proof->block, one_tree->bound, &text);
}

/* Adds the subgradient to the slopes. False at a limit. */
static bool evaluate(struct one_tree *one_tree, bool is_exact) {
    for (int v = 0; v < one_tree->form->n; v++)
        one_tree->stars[v] = (struct star){{NONE, NONE}};
    for (int i = 0; i < one_tree->pair_count; i++)
        one_tree->edges[i] = weigh_pair(one_tree, i);
    one_tree->work += 2.0 * one_tree->distance_count +
                      5.0 * (one_tree->pair_count + one_tree->multiplier_count) +
                      15.0 * one_tree->form->n;
    if (!span_slots(one_tree, is_exact))
        return false;
    cost_t total = add_tree(one_tree) + add_stars(one_tree) + add_depot(one_tree);
    cost_t before = one_tree->bound;
    if (is_exact)
        raise_bound(one_tree, cost_ceil(total, one_tree->unit));
    if (one_tree->proof && one_tree->bound > before)
        log_tree(one_tree);
    return true;
}

/* The exact tree's edges join the sparse graph, which they also keep connected. */
static bool adopt_tree(struct one_tree *one_tree) {
    const int *slot_of = one_tree->form->slot_of;
    for (const struct tree_edge *edge = one_tree->tree; edge < one_tree->tree + one_tree->tree_size;
         edge++)
        if (edge->pair == NONE &&
            !add_pair(one_tree, slot_of[edge->ends[0]], slot_of[edge->ends[1]]))
            return false;
    return true;
}

/* The multipliers stay within the largest cost, which keeps every sum in range. */
static void move(struct one_tree *one_tree, float step) {
    float most = (float)(one_tree->form->largest * one_tree->unit), momentum = (float)MOMENTUM;
    for (int i = 0; i < one_tree->multiplier_count; i++) {
        struct ascent *ascent = &one_tree->ascent[i];
        float least = i < one_tree->form->n ? -most : 0;
        /* A tiny direction would decay into subnormal numbers, which are slow. */
        float direction = ascent->slope + momentum * ascent->direction;
        ascent->direction = fabsf(direction) < 1e-3F ? 0 : direction;
        ascent->slope = 0;
        float value = ascent->value + step * ascent->direction;
        ascent->value = value < least ? least : value > most ? most : value;
        one_tree->multipliers[i] = (cost_t)ascent->value;
    }
}

bool one_tree_ascend(struct one_tree *one_tree, work_t work) {
    work_t start = one_tree->work;
    double first = one_tree->first_step * FIRST_STEP * pow(ROUND_DECLINE, one_tree->rounds++),
           done = 0;
    for (int steps = 1; done < 1; steps++) {
        if (limits_reached(one_tree->limits) || !evaluate(one_tree, false))
            return false;
        move(one_tree, (float)(first * pow(STEP_DECLINE, done) * (1 - MOMENTUM)));
        done = fmin((one_tree->work - start) / work, (double)steps / LEAST_STEPS);
    }
    return evaluate(one_tree, true) && adopt_tree(one_tree);
}

static bool lists(const struct near *near, int slot) {
    for (int i = 0; i < SPARSE_DEGREE && near[i].slot != NONE; i++)
        if (near[i].slot == slot)
            return true;
    return false;
}

static bool add_neighbours(struct one_tree *one_tree) {
    struct near(*near)[NEIGHBOURS + 1] = one_tree->neighbourhood->near;
    for (int a = 1; a < one_tree->form->slots; a++) {
        for (int i = 0; i < SPARSE_DEGREE && near[a][i].slot != NONE; i++) {
            int b = near[a][i].slot;
            if (b > 0 && (a < b || !lists(near[b], a)) && !add_pair(one_tree, a, b))
                return false;
        }
    }
    return true;
}

static bool start_ascent(struct one_tree *one_tree) {
    const struct form *form = one_tree->form;
    double distances = 0, total = 0;
    for (int slot = 1; slot < form->slots; slot++)
        distances += SPARSE_DEGREE * pow(form_slot_size(form, slot), 2);
    /* Prices need a route to leave each vertex where it has entered. Without them, a slot's
     * lightest edge covers each of its exits. */
    bool is_sparse = distances < MOST_DISTANCES && !form->problem->exits;
    if ((is_sparse && !add_neighbours(one_tree)) || !evaluate(one_tree, true))
        return false;
    for (int i = 0; i < one_tree->tree_size; i++)
        total += (double)one_tree->tree[i].weight;
    one_tree->first_step = fmax(total / one_tree->tree_size, (double)one_tree->unit);
    return !is_sparse || adopt_tree(one_tree);
}

/* A cluster's multiplier is the dearest entry that counts. */
static void log_entries(const struct one_tree *one_tree, const cost_t *least,
                        const struct ranked *sorted) {
    const struct form *form = one_tree->form;
    struct proof_text text;
    cost_t *leave, *enter, *visits;
    proof_text_open(&text);
    if (ALLOCATE(&text.arena, leave, form->n) && ALLOCATE(&text.arena, enter, form->n) &&
        ALLOCATE(&text.arena, visits, form->cluster_count)) {
        for (int v = 1; v < form->n; v++)
            enter[v] = least[form->slot_of[v]] - form->shift[INNER];
        for (int c = 1; c < form->cluster_count; c++)
            visits[c] = sorted[form->clusters[c].first_slot + form->clusters[c].visits - 1].item -
                        form->shift[INNER];
        write_plain_duals(&text, one_tree->proof, 1, leave, enter, visits);
    }
    proof_add_bound(one_tree->proof, one_tree->proof->block, one_tree->bound, &text);
}

/* Each visit is entered from the depot or from its nearest slot at best. */
static bool add_nearest(struct one_tree *one_tree) {
    const struct form *form = one_tree->form;
    struct ranked *entries;
    cost_t *nearest, total = 0;
    if (!ALLOCATE(&one_tree->arena, entries, form->slots) ||
        !ALLOCATE(&one_tree->arena, nearest, form->slots) || !find_nearest_slots(one_tree, nearest))
        return false;
    for (int slot = 1; slot < form->slots; slot++) {
        cost_t least = COST_INF;
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++)
            least =
                cost_min(least, cost_min(nearest[slot], one_tree->to_depot[0][v] / one_tree->unit) +
                                    problem_weight(form->problem, form->original[v]));

        entries[slot] = (struct ranked){(double)least, least};
        nearest[slot] = least;
    }
    for (const struct cluster *cluster = form->clusters + 1;
         cluster < form->clusters + form->cluster_count; cluster++) {
        sort_ranked(entries + cluster->first_slot, cluster->slots);
        for (int i = 0; i < cluster->visits; i++)
            total += entries[cluster->first_slot + i].item;
    }
    raise_bound(one_tree, total);
    if (one_tree->proof)
        log_entries(one_tree, nearest, entries);
    return true;
}

static void measure_depot(struct one_tree *one_tree) {
    const struct form *form = one_tree->form;
    for (int v = 1; v < form->n; v++) {
        cost_t distance =
            form->original[0] == NONE ? 0 : form_distance(form, 0, v) * one_tree->unit;
        one_tree->to_depot[0][v] = distance;
        one_tree->to_depot[1][v] = form->problem->is_closed                         ? distance
                                   : form->problem->end == NONE || v == form->n - 1 ? 0
                                                                                    : COST_INF;
    }
}

bool one_tree_applies(const struct form *form) {
    const problem_t *problem = form->problem;
    for (int v = 0; v < form->n && problem->exits; v++) {
        int exit =
            form->original[v] == NONE ? v : form->renumbered[problem->exits[form->original[v]]];
        if (exit == NONE || form->slot_of[exit] != form->slot_of[v])
            return false;
    }
    return problem_is_spatial(problem);
}

struct one_tree *one_tree_create(const struct neighbourhood *neighbourhood, struct limits *limits,
                                 const struct proof_scope *proof) {
    struct one_tree *one_tree = one_tree_applies(neighbourhood->form)
                                    ? arena_owner(limits->budget, sizeof *one_tree)
                                    : NULL;
    if (!one_tree)
        return NULL;
    const struct form *form = one_tree->form = neighbourhood->form;
    struct arena *arena = &one_tree->arena;
    one_tree->neighbourhood = neighbourhood;
    one_tree->limits = limits;
    one_tree->proof = proof;
    one_tree->unit =
        cost_max(cost_min(COST_RANGE / form->n / (form->largest + cost_abs(form->shift[INNER]) + 1),
                          FINEST_UNIT),
                 1);
    one_tree->multiplier_count = form->n;
    ALLOCATE(arena, one_tree->multipliers, form->n);
    ALLOCATE(arena, one_tree->ascent, form->n);
    ALLOCATE(arena, one_tree->stars, form->n);
    ALLOCATE(arena, one_tree->tree, form->slots);
    ALLOCATE(arena, one_tree->to_depot[0], form->n);
    ALLOCATE(arena, one_tree->to_depot[1], form->n);
    if (!arena->failed && (one_tree->spanner = spanner_create(one_tree))) {
        measure_depot(one_tree);
        arena->failed = form->has_optional || form->slots < 3 ? !add_nearest(one_tree)
                                                              : !start_ascent(one_tree);
    }
    return arena_owner_checked(one_tree);
}

struct state {
    struct one_tree *tree;
};

static work_t next_work(const struct task *self, const struct form *form) {
    const work_t first_for_each_vertex = 2e4;
    return growing(self, first_for_each_vertex * form->n);
}

static struct step step(struct task *self, work_t work) {
    struct state *state = self->state;
    work_t before = state->tree ? state->tree->work : 0;
    bool has_gone_on = state->tree
                           ? one_tree_ascend(state->tree, work)
                           : (state->tree = one_tree_create(self->annealers->model->neighbourhood,
                                                            self->subproblem.limits,
                                                            self->subproblem.proof)) != NULL;
    if (!state->tree)
        return (struct step){.is_last = true};
    subproblem_raise(&self->subproblem, state->tree->bound, "1-tree");
    return (struct step){state->tree->work - before, state->tree->bound,
                         .is_last = !has_gone_on || !one_tree_can_ascend(state->tree)};
}

static void release(struct task *self) {
    arena_owner_free(((struct state *)self->state)->tree);
}

const struct method one_tree_method = {.name = "one-tree",
                                       .state_size = sizeof(struct state),
                                       .is_serial = true,
                                       .next_work = next_work,
                                       .step = step,
                                       .release = release};
