/* The edges that only one of two tours has fall into AB-cycles, which alternate between them. A
 * child is the first tour with one such cycle applied, and its subtours joined at the least cost.
 * The child that gains most for the variety that it loses replaces the first tour. */
#include "heuristic/eax.h"

#include "heuristic/anneal.h"

#define GROWTH 1.7 /* of the population */
#define NOISE 0.3  /* in the construction of a member */
enum {
    FIRST_SIZE = 24,
    LARGEST_SIZE = 300,
    CHILDREN = 20,
    MOST_STALE = 40 /* generations */,
    FEWEST_VERTICES = 100
};

typedef int link_t[2]; /* a vertex's two neighbours */

/* At `vertex`, the neighbour `from` gives way to `to`. */
struct relink {
    int vertex, from, to;
};

struct child {
    struct relink *changes;
    int count;
    cost_t gain;
};

struct eax {
    struct arena arena;
    struct subproblem *subproblem;
    struct tour tour; /* to make members, and for its work and its random numbers */
    int n, size, count, next, stale;
    link_t *links; /* by member and vertex */
    cost_t costs[LARGEST_SIZE], least;
    int order[LARGEST_SIZE]; /* in which they pair up in this generation */
    uint16_t *uses;          /* of each edge, by a hash: twice the members that have it */
    uint64_t use_mask;

    /* For a pair. */
    link_t *own, *unshared[2];
    int *position, *starts, *walk, *seen_at[2];
    struct child child, best;

    /* For a child. Segment i of the first tour ends at position cuts[i], or at the first cut. */
    struct ranked *cuts;
    int cut_count, *subtour_of, *sizes, *members;
};

/* Up to a constant, an arc into the depot must cost as much as the one out. */
bool eax_applies(const struct tour_model *model) {
    const struct form *form = model->form;
    bool applies = model->is_plain && form->is_symmetric && form->problem->end == NONE &&
                   form->n >= FEWEST_VERTICES;
    for (int v = 2; v < form->n && applies; v++)
        applies = form_arc_cost(form, 0, v) - form_arc_cost(form, v, 0) ==
                  form_arc_cost(form, 0, 1) - form_arc_cost(form, 1, 0);
    return applies;
}

struct eax *eax_create(struct subproblem *subproblem, const struct tour_model *model,
                       uint64_t seed) {
    struct eax *eax = arena_owner(subproblem->limits->budget, sizeof *eax);
    if (!eax)
        return NULL;
    struct arena *arena = &eax->arena;
    int n = eax->n = model->form->n;
    eax->subproblem = subproblem;
    eax->size = FIRST_SIZE;
    eax->use_mask = ((uint64_t)64 << highest_bit((word_t)n)) - 1;
    tour_init(&eax->tour, arena, model, subproblem->limits, seed);
    eax->tour.finder = HEURISTIC_NAME;
    RESERVE(arena, eax->links, cell(FIRST_SIZE, n, 0));
    ALLOCATE(arena, eax->uses, eax->use_mask + 1);
    int **by_vertex[] = {&eax->position,   &eax->starts, &eax->seen_at[0], &eax->seen_at[1],
                         &eax->subtour_of, &eax->sizes,  &eax->members};
    for (int i = 0; i < COUNT_OF(by_vertex); i++)
        ALLOCATE(arena, *by_vertex[i], n);
    for (int side = 0; side < 2; side++)
        ALLOCATE(arena, eax->unshared[side], n);
    ALLOCATE(arena, eax->walk, 2 * n + 2);
    ALLOCATE(arena, eax->cuts, n);
    ALLOCATE(arena, eax->child.changes, 4 * n);
    ALLOCATE(arena, eax->best.changes, 4 * n);
    return arena_owner_checked(eax);
}

static cost_t edge_cost(const struct eax *eax, int u, int v) {
    return tour_arc(&eax->tour, int_min(u, v), int_max(u, v));
}

static uint16_t *uses_of(const struct eax *eax, int u, int v) {
    return &eax->uses[hash_mix((uint64_t)cell(int_min(u, v), eax->n, int_max(u, v))) &
                      eax->use_mask];
}

static void apply(link_t *links, struct relink change) {
    links[change.vertex][links[change.vertex][0] != change.from] = change.to;
}

static void relink(struct eax *eax, int vertex, int from, int to) {
    apply(eax->own, eax->child.changes[eax->child.count++] = (struct relink){vertex, from, to});
}

/* Writes a member into the tour's route, and notes the positions. */
static void unfold(struct eax *eax, int member) {
    eax->own = eax->links + cell(member, eax->n, 0);
    for (int i = 0, v = 0, last = eax->own[0][1]; i < eax->n; i++) {
        int next = eax->own[v][eax->own[v][0] == last];
        eax->position[eax->tour.route[i] = last = v] = i;
        v = next;
    }
    eax->tour.work += 4.0 * eax->n;
}

static int segment_of(const struct eax *eax, int v) {
    int low = 0, high = eax->cut_count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (eax->cuts[middle].item < eax->position[v])
            low = middle + 1;
        else
            high = middle;
    }
    return low % eax->cut_count;
}

static int end_of_segment(const struct eax *eax, int segment, bool is_last) {
    int64_t at = is_last ? eax->cuts[segment].item
                         : eax->cuts[(segment + eax->cut_count - 1) % eax->cut_count].item + 1;
    return eax->tour.route[at % eax->n];
}

/* Returns how many there are. Each is named after one of its segments. */
static int label_subtours(struct eax *eax) {
    int count = 0;
    for (int s = 0; s < eax->cut_count; s++) {
        eax->subtour_of[s] = NONE;
        eax->sizes[s] = 0;
    }
    for (int first = 0; first < eax->cut_count; first++) {
        count += eax->subtour_of[first] == NONE;
        for (int top = 0, s = eax->subtour_of[first] == NONE ? first : NONE; s != NONE;
             s = top > 0 ? eax->members[--top] : NONE) {
            eax->subtour_of[s] = first;
            eax->sizes[first] += 1 + (eax->position[end_of_segment(eax, s, true)] -
                                      eax->position[end_of_segment(eax, s, false)] + eax->n) %
                                         eax->n;
            for (int i = 0; i < 4; i++) {
                int other = segment_of(eax, eax->own[end_of_segment(eax, s, i / 2)][i % 2]);
                if (eax->subtour_of[other] == NONE)
                    eax->subtour_of[eax->members[top++] = other] = first;
            }
        }
    }
    eax->tour.work += 100.0 * eax->cut_count;
    return count;
}

/* By the best exchange of two edges with a neighbour outside it. False if it has none. */
static bool join_smallest(struct eax *eax) {
    int own = NONE, best[4] = {NONE};
    cost_t least = COST_INF;
    for (int s = 0; s < eax->cut_count; s++)
        own = eax->sizes[s] > 0 && (own == NONE || eax->sizes[s] < eax->sizes[own]) ? s : own;
    for (int i = 0, a = end_of_segment(eax, own, true), last = eax->own[a][1]; i < eax->sizes[own];
         i++) {
        for (const struct near *near = tour_near(&eax->tour, a); near->slot != NONE; near++) {
            int c = near->slot;
            if (eax->subtour_of[segment_of(eax, c)] == own)
                continue;
            for (int k = 0; k < 4; k++) {
                int b = eax->own[a][k / 2], d = eax->own[c][k % 2];
                cost_t added = edge_cost(eax, a, c) + edge_cost(eax, b, d) - edge_cost(eax, a, b) -
                               edge_cost(eax, c, d);
                if (added < least)
                    memcpy(best, (int[]){a, b, c, d}, sizeof best);
                least = cost_min(least, added);
            }
            eax->tour.work += 60;
        }
        int next = eax->own[a][eax->own[a][0] == last];
        last = a;
        a = next;
    }
    eax->tour.work += 80.0 * eax->sizes[own] + 2.0 * eax->cut_count;
    if (best[0] == NONE)
        return false;
    for (int k = 0; k < 4; k++)
        relink(eax, best[k], best[k ^ 1], best[k ^ 2]);
    int other = eax->subtour_of[segment_of(eax, best[2])];
    for (int s = 0; s < eax->cut_count; s++)
        eax->subtour_of[s] = eax->subtour_of[s] == own ? other : eax->subtour_of[s];
    eax->sizes[other] += eax->sizes[own];
    eax->sizes[own] = 0;
    eax->child.gain -= least;
    return true;
}

/* The gain for each unit by which the sum of the squares of the edges' uses would rise. */
static double score_of(const struct eax *eax, const struct child *child) {
    double rise = 0;
    for (const struct relink *change = child->changes; change < child->changes + child->count;
         change++)
        rise += *uses_of(eax, change->vertex, change->to) -
                *uses_of(eax, change->vertex, change->from) + 2;
    return (double)child->gain / fmax(rise, 1e-3);
}

/* The cycle's first edge is one of the first tour's. */
static void try_cycle(struct eax *eax, const int *cycle, int length) {
    struct child *child = &eax->child;
    child->count = eax->cut_count = 0;
    child->gain = 0;
    for (int i = 0; i < length; i += 2) {
        int u = cycle[i], v = cycle[i + 1], a = eax->position[u], b = eax->position[v],
            cut = (a + 1) % eax->n == b ? a : b;
        relink(eax, u, v, cycle[(i + length - 1) % length]);
        relink(eax, v, u, cycle[(i + 2) % length]);
        child->gain += edge_cost(eax, u, v) - edge_cost(eax, v, cycle[(i + 2) % length]);
        eax->cuts[eax->cut_count++] = (struct ranked){cut, cut};
    }
    sort_ranked(eax->cuts, eax->cut_count);
    int subtours = label_subtours(eax);
    while (subtours > 1 && join_smallest(eax))
        subtours--;
    for (int i = child->count - 1; i >= 0; i--)
        apply(eax->own, (struct relink){child->changes[i].vertex, child->changes[i].to,
                                        child->changes[i].from});
    if (subtours == 1 && child->gain > 0 && score_of(eax, child) > score_of(eax, &eax->best)) {
        struct child better = *child;
        *child = eax->best;
        eax->best = better;
    }
}

/* Returns how many vertices have any. */
static int list_unshared(struct eax *eax, link_t *const parents[2]) {
    int count = 0;
    for (int v = 0; v < eax->n; v++) {
        for (int k = 0; k < 4; k++) {
            int next = parents[k / 2][v][k % 2];
            const int *rival = parents[!(k / 2)][v];
            eax->unshared[k / 2][v][k % 2] = next == rival[0] || next == rival[1] ? NONE : next;
        }
        eax->seen_at[0][v] = eax->seen_at[1][v] = NONE;
        eax->starts[count] = v;
        count += eax->unshared[0][v][0] != NONE || eax->unshared[0][v][1] != NONE;
    }
    eax->tour.work += 6.0 * eax->n;
    return count;
}

/* Uses up a random unshared edge of one parent at the vertex. Returns its other end, or NONE. */
static int take_edge(struct eax *eax, int parent, int v) {
    int *edges = eax->unshared[parent][v], k = random_below(&eax->tour.random, 2);
    int next = edges[k ^= edges[k] == NONE];
    edges[k] = NONE;
    if (next != NONE)
        apply(eax->unshared[parent], (struct relink){next, v, NONE});
    return next;
}

/* Walks along the two parents' edges in turn, and cuts a cycle off whenever it closes one. */
static void try_cycles(struct eax *eax, int starts) {
    int *walk = eax->walk;
    for (int children = 0, at = 0; children < CHILDREN && starts > 0;) {
        int pick = random_below(&eax->tour.random, starts);
        if (at == 0)
            eax->seen_at[0][walk[0] = eax->starts[pick]] = 0;
        int next = take_edge(eax, at % 2, walk[at]);
        if (next == NONE) {
            eax->starts[pick] = eax->starts[--starts];
            eax->seen_at[0][walk[0]] = NONE;
            continue;
        }
        walk[++at] = next;
        int first = eax->seen_at[at % 2][next];
        if (first == NONE) {
            eax->seen_at[at % 2][next] = at;
            continue;
        }
        try_cycle(eax, walk + first + first % 2, at - first);
        for (children++, at--; at > first; at--)
            eax->seen_at[at % 2][walk[at]] = NONE;
        if (at == 0)
            eax->seen_at[0][walk[0]] = NONE;
    }
}

static void cross(struct eax *eax, int first, int second) {
    unfold(eax, first);
    eax->best.count = 0;
    eax->best.gain = 0;
    try_cycles(eax,
               list_unshared(eax, (link_t *[]){eax->own, eax->links + cell(second, eax->n, 0)}));
    for (const struct relink *change = eax->best.changes;
         change < eax->best.changes + eax->best.count; change++) {
        apply(eax->own, *change);
        --*uses_of(eax, change->vertex, change->from);
        ++*uses_of(eax, change->vertex, change->to);
    }
    eax->costs[first] -= eax->best.gain;
}

static void add_member(struct eax *eax) {
    struct tour *tour = &eax->tour;
    link_t *links = eax->links + cell(eax->count, eax->n, 0);
    tour_construct(tour, NULL, 0, NOISE);
    tour_polish(tour);
    eax->costs[eax->count] = 0;
    for (int i = 0; i < eax->n; i++) {
        int u = tour->route[i], v = tour->route[i + 1];
        links[u][1] = v;
        links[v][0] = u;
        *uses_of(eax, u, v) += 2;
        eax->costs[eax->count] += edge_cost(eax, u, v);
    }
    eax->order[eax->count] = eax->count;
    eax->count++;
    eax->least = COST_INF;
}

static void end_generation(struct eax *eax) {
    int best = 0, larger = int_min((int)(GROWTH * eax->size), LARGEST_SIZE);
    for (int i = 1; i < eax->size; i++)
        best = eax->costs[i] < eax->costs[best] ? i : best;
    eax->stale = eax->costs[best] < eax->least ? 0 : eax->stale + 1;
    eax->least = eax->costs[best];
    eax->next = 0;
    random_shuffle(&eax->tour.random, eax->order, eax->size);
    unfold(eax, best);
    tour_index(&eax->tour);
    tour_offer(&eax->tour, eax->subproblem);
    if (eax->stale < MOST_STALE)
        return;
    tour_merge_best(&eax->tour, eax->subproblem);
    ZERO(eax->uses, eax->use_mask + 1);
    eax->count = 0;
    eax->size = RESERVE(&eax->arena, eax->links, cell(larger, eax->n, 0)) ? larger : eax->size;
}

work_t eax_step(struct eax *eax) {
    work_t before = eax->tour.work;
    if (eax->count < eax->size) {
        add_member(eax);
    } else if (eax->next < eax->size) {
        cross(eax, eax->order[eax->next], eax->order[(eax->next + 1) % eax->size]);
        eax->next++;
    } else {
        end_generation(eax);
    }
    return eax->tour.work - before;
}
