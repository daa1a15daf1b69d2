/* Turns the LP's duals into prices, and adds them up for a state. */
#include "bound/dual.h"

#include "model/state.h"

#include "bound/flow/arc_scan.h"
#include "bound/flow/potentials.h"
#include "lp/relaxation/duals_step.h"
#include <math.h>

#define SAFE_TOTAL 0x1p60

enum { BYTE_SUMS_FROM = 8 /* slots */, MOST_SUM_WORDS = 1 << 18 };

static const struct cut *counted_cut(const struct relaxation *relaxation, int i, cost_t *weight) {
    *weight = relaxation->certificate.multiplier[relaxation->base_rows + i];
    return *weight > 0 ? relaxation->cuts[i].cut : NULL;
}

static int count_subpaths(const struct relaxation *relaxation) {
    int subpaths = 0;
    for (int i = 0; i < relaxation->cut_count; i++) {
        cost_t weight;
        const struct cut *cut = counted_cut(relaxation, i, &weight);
        subpaths += cut && cut->vertex == NONE ? cut->subpaths : 0;
    }
    return subpaths;
}

static bool allocate(struct dual_bound *dual, int subpaths) {
    const struct form *form = dual->form;
    struct arena *arena = &dual->arena;
    weight_table_reset(&dual->subpaths, arena, subpaths);
    ALLOCATE(arena, dual->reduced, cell(form->n, form->n, 0));
    ALLOCATE(arena, dual->price, form->slots);
    ALLOCATE(arena, dual->excess, form->n);
    ALLOCATE(arena, dual->by_price, form->slots);
    for (int side = 0; side < 2; side++) {
        ALLOCATE(arena, dual->sides[side].leave, form->n);
        ALLOCATE(arena, dual->sides[side].sources,
                 cell(form->cluster_count, dual->subpaths.words, 1));
        ALLOCATE(arena, dual->sides[side].tails, cell(form->n, dual->subpaths.words, 1));
    }
    dual->sides[0].targets = dual->sides[1].sources;
    dual->sides[1].targets = dual->sides[0].sources;
    return !arena->failed;
}

/* The price of leaving a vertex is whatever makes its least reduced cost 0. So none is negative,
 * whatever the LP did. */
static bool split_costs(struct dual_bound *dual, const struct relaxation *relaxation) {
    const struct form *form = dual->form;
    const struct certificate *certificate = &relaxation->certificate;
    for (int u = 0; u < form->n; u++) {
        if (limits_reached(relaxation->subproblem->limits))
            return false;
        cost_t *reduced = dual->reduced + cell(u, form->n, 0), least = form->largest * dual->unit;
        for (int v = 0; v < form->n; v++) {
            bool is_live = relaxation_allows(relaxation, u, v);
            reduced[v] = is_live ? certified_reduced_cost(relaxation, u, v) : COST_INF;
            least = cost_min(least, reduced[v]);
        }
        for (int v = 0; v < form->n; v++)
            reduced[v] = cost_add(reduced[v], -least);
        dual->sides[0].leave[u] = certificate->leave[u] + least;
        dual->sides[1].leave[u] = certificate->enter[u];
        dual->excess[u] = dual->sides[0].leave[u] + dual->sides[1].leave[u];
    }
    dual->sides[0].to_depot = dual->sides[1].leave[0];
    dual->sides[1].to_depot = dual->sides[0].leave[0];
    return true;
}

static void add_subpath(struct dual_bound *dual, const struct draft *cut, int subpath, int member) {
    const struct form *form = dual->form;
    int words = dual->subpaths.words;
    for (int side = 0; side < 2; side++) {
        mark_t mark = side == 0 ? tail_mark(subpath) : head_mark(subpath);
        for (int v = 0; v < form->n; v++)
            if (cut->marks[v] & mark)
                bits_add(dual->sides[side].tails + cell(v, words, 0), member);
        for (int c = 1; c < form->cluster_count; c++)
            if (cut->marks[form->n + c] & mark)
                bits_add(dual->sides[side].sources + cell(c, words, 0), member);
    }
}

/* A cut on an optional vertex is crossed if that vertex is visited, so it adds to its price. */
static double add_cuts(struct dual_bound *dual, const struct relaxation *relaxation) {
    double total = 0;
    for (int i = 0, member = 0; i < relaxation->cut_count; i++) {
        cost_t weight;
        const struct cut *cut = counted_cut(relaxation, i, &weight);
        if (cut && cut->vertex != NONE)
            dual->excess[cut->vertex] += weight;
        if (cut)
            cut_expand(cut, dual->form, relaxation->draft);
        for (int subpath = 0; cut && cut->vertex == NONE && subpath < cut->subpaths; subpath++) {
            total += (double)weight;
            weight_table_set(&dual->subpaths, member, weight);
            add_subpath(dual, relaxation->draft, subpath, member++);
        }
    }
    return total;
}

static double price_slots(struct dual_bound *dual) {
    const struct form *form = dual->form;
    double total = 0;
    for (int slot = 0; slot < form->slots; slot++) {
        cost_t least = COST_INF;
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++)
            least = cost_min(least, dual->excess[v]);
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++)
            dual->excess[v] -= least;
        dual->price[slot] = least;
        total += fabs((double)least);
        int at = slot;
        for (; at > form_cluster(form, slot)->first_slot &&
               dual->price[dual->by_price[at - 1]] > least;
             at--)
            dual->by_price[at] = dual->by_price[at - 1];
        dual->by_price[at] = slot;
    }
    return total;
}

static void merge_sums(word_t *restrict sets, const word_t *restrict other, int words) {
    for (int w = 0; w < words; w++) {
        sets[words + w] |= other[words + w] | (sets[w] & other[w]);
        sets[w] |= other[w];
        sets[2 * words + w] |= other[2 * words + w];
    }
}

static void fill_sums(const struct dual_bound *dual, const struct dual_side *side, int first,
                      int visited, word_t *sums) {
    int words = dual->subpaths.words;
    word_t *once = sums + 1, *twice = once + words, *touched = twice + words;
    for (int slot = int_max(first, 1); slot < int_min(first + 8, dual->form->slots); slot++) {
        bool is_open = !(visited >> (slot - first) & 1);
        sums[0] += is_open ? (word_t)dual->price[slot] : 0;
        for (int w = 0; w < words; w++) {
            word_t sources = is_open ? side->sources[cell(slot, words, w)] : 0;
            twice[w] |= once[w] & sources;
            once[w] |= sources;
            touched[w] |= is_open ? 0 : side->targets[cell(slot, words, w)];
        }
    }
}

static bool make_byte_sums(struct dual_bound *dual) {
    int count = 256 * ((dual->form->slots + 7) / 8), size = 1 + 3 * dual->subpaths.words;
    if (dual->form->has_optional || dual->form->slots < BYTE_SUMS_FROM ||
        cell(count, size, 0) > MOST_SUM_WORDS)
        return true;
    for (struct dual_side *side = dual->sides; side < dual->sides + 2; side++) {
        if (!ALLOCATE(&dual->arena, side->byte_sums, cell(count, size, 0)))
            return false;
        for (int i = 0; i < count; i++)
            fill_sums(dual, side, i / 256 * 8, i % 256, side->byte_sums + cell(i, size, 0));
    }
    return true;
}

/* It charges once for each subpath, or once for a visit to the cut's vertex. */
static bool can_charge_for(const struct cut *cut) {
    if (!(cut->validity & VALID_IN_DUAL_BOUND) || has_borders(cut) || cut->family->sign != 1)
        return false;
    return cut->vertex == NONE ? cut->floor == cut->subpaths
                               : cut->floor == 0 && cut->family->vertex_coefficient == -1;
}

/* A row's multiplier is part of the prices. If the bound did not charge for the row in turn, those
 * would be too high. */
static bool can_charge_for_rows(const struct relaxation *relaxation) {
    for (int i = 0; i < relaxation->cut_count; i++) {
        const struct cut_row *row = &relaxation->cuts[i];
        if (row->decision != UNDECIDED || !can_charge_for(row->cut))
            return false;
    }
    return !relaxation->formulation.is_undirected;
}

static uint64_t fingerprint_of(const struct dual_bound *dual) {
    uint64_t hash = hash_mix((uint64_t)dual->unit);
    for (int v = 0; v < dual->form->n; v++)
        for (int side = 0; side < 2; side++)
            hash = hash_mix(hash + (uint64_t)dual->sides[side].leave[v]);
    for (int64_t i = 0; i < cell(dual->subpaths.words, 8 * 256, 0); i++)
        hash = hash * GOLDEN_RATIO_64 + (uint64_t)dual->subpaths.table[i];
    for (int64_t i = 0; dual->slopes && i < cell(dual->form->n, dual->stride, 0); i++)
        hash = hash * GOLDEN_RATIO_64 + (uint64_t)dual->slopes[i];
    for (int64_t i = 0; i < pattern_table_size(&dual->patterns); i++)
        hash = hash * GOLDEN_RATIO_64 + (uint64_t)dual->patterns.values[i];
    return hash;
}

static void define_in_proof(const struct dual_bound *dual, const struct relaxation *relaxation) {
    const struct proof_scope *scope = relaxation->subproblem->proof;
    struct proof_text text;
    proof_text_open(&text);
    proof_number(&text, dual->unit);
    write_degree_multipliers(&text, scope, dual->sides[0].leave, dual->sides[1].leave);
    write_cut_multipliers(&text, relaxation);
    proof_add_definition(scope, dual_definition(scope, dual), &text);
}

struct dual_bound *dual_create(const struct relaxation *relaxation) {
    if (!can_charge_for_rows(relaxation)) {
        limits_contradict(relaxation->subproblem->limits,
                          "the dual bound was given a row that it cannot use");
        return NULL;
    }
    struct dual_bound *dual = arena_owner(relaxation->arena.budget, sizeof *dual);
    if (!dual)
        return NULL;
    dual->form = relaxation->form;
    dual->level = relaxation->bound;
    dual->unit = relaxation->certificate.unit;
    bool is_usable = allocate(dual, count_subpaths(relaxation)) && split_costs(dual, relaxation);
    if (is_usable) {
        double total = add_cuts(dual, relaxation);
        is_usable = total + price_slots(dual) < SAFE_TOTAL && make_byte_sums(dual);
    }
    dual->fingerprint = is_usable ? fingerprint_of(dual) : 0;
    if (is_usable && relaxation->subproblem->proof)
        define_in_proof(dual, relaxation);
    dual->arena.failed = !is_usable;
    return arena_owner_checked(dual);
}

static void clear_reduced_costs(void *context, int tail, int worker) {
    struct dual_bound *dual = context;
    (void)worker;
    for (int head = 0; head < dual->form->n; head++)
        dual->reduced[cell(tail, dual->form->n, head)] = COST_INF;
}

static void note_reduced_cost(void *context, int worker, int tail, int head, cost_t reduced) {
    struct dual_bound *dual = context;
    (void)worker;
    dual->reduced[cell(tail, dual->form->n, head)] = reduced;
}

static bool allocate_slopes(struct dual_bound *dual) {
    dual->stride = whole_blocks(dual->form->slots + LANE_BLOCK - 1);
    if (!ALLOCATE(&dual->arena, dual->open_lanes, 256))
        return false;
    for (int i = 0; i < 256 * 8; i++)
        dual->open_lanes[i / 8][i % 8] = (i / 8 >> i % 8 & 1) - 1;
    return ALLOCATE(&dual->arena, dual->slopes, cell(dual->form->n, dual->stride, 0));
}

/* A commodity is under way while its target is open. The backward bound is what the forward one
 * leaves of the total. */
static void set_prices(struct dual_bound *dual, const struct potentials *potentials, int v) {
    cost_t sum = 0;
    FOR_EACH_COMMODITY (one, &potentials->lp->commodities)
        if (one->target != dual->form->slot_of[v])
            sum += dual->slopes[cell(v, dual->stride, one->target)] =
                -potentials_at(potentials, v)[one->lane];
    dual->excess[v] = potentials->price[v];
    dual->sides[0].leave[v] = potentials->leave[v];
    dual->sides[1].leave[v] =
        potentials->price[v] - potentials->leave[v] - sum * ((cost_t)1 << dual->shift);
}

static void define_potentials(const struct dual_bound *dual, const struct potentials *potentials) {
    const struct proof_scope *scope = potentials->lp->subproblem->proof;
    struct proof_text text;
    if (!scope)
        return;
    proof_text_open(&text);
    write_potentials(&text, potentials);
    proof_add_definition(scope, dual_definition(scope, dual), &text);
}

struct dual_bound *dual_from_potentials(const struct potentials *potentials) {
    const struct form *form = potentials->lp->form;
    struct dual_bound *dual = arena_owner(potentials->arena.budget, sizeof *dual);
    if (!dual)
        return NULL;
    dual->form = form;
    dual->unit = potentials->unit;
    dual->shift = potentials->shift;
    dual->level = potentials_bound(potentials);
    bool is_usable =
        allocate(dual, 0) &&
        (potentials->patterns ? pattern_table_fill(&dual->patterns, &dual->arena, potentials)
                              : allocate_slopes(dual));
    if (is_usable)
        team_for(potentials->lp->subproblem->team, form->n, clear_reduced_costs, dual);
    if (is_usable &&
        scan_arcs((struct arc_scan){potentials, NULL, COST_INF, note_reduced_cost, dual}) >= 0) {
        for (int v = 0; v < form->n; v++)
            set_prices(dual, potentials, v);
        dual->sides[0].to_depot = dual->sides[1].leave[0];
        dual->sides[1].to_depot = dual->sides[0].leave[0];
        dual->arena.failed = price_slots(dual) >= SAFE_TOTAL || !make_byte_sums(dual);
        dual->fingerprint = fingerprint_of(dual);
        define_potentials(dual, potentials);
    } else {
        dual->arena.failed = true;
    }
    return arena_owner_checked(dual);
}

cost_t dual_total(const struct dual_bound *dual) {
    cost_t total = dual->sides[0].to_depot + dual->sides[1].to_depot;
    for (int slot = 1; slot < dual->form->slots; slot++)
        total += dual->price[slot];
    for (int subpath = 0; subpath < 64 * dual->subpaths.words; subpath++)
        total += weigh(&dual->subpaths, subpath / 64, bit(subpath));
    return total;
}

static void archive_prices(struct dual_bound *dual, struct archive *archive) {
    const struct form *form = dual->form;
    int words = dual->subpaths.words;
    dual->unit = archive_number(archive, dual->unit, 1, INT32_MAX);
    archive_costs(archive, dual->reduced, cell(form->n, form->n, 0));
    archive_costs(archive, dual->price, form->slots);
    archive_costs(archive, dual->excess, form->n);
    archive_costs(archive, dual->subpaths.table, cell(words, 8 * 256, 0));
    for (int slot = 0; slot < form->slots; slot++) {
        const struct cluster *cluster = form_cluster(form, slot);
        archive_int(archive, &dual->by_price[slot], cluster->first_slot,
                    cluster->first_slot + cluster->slots - 1);
    }
    for (struct dual_side *side = dual->sides; side < dual->sides + 2; side++) {
        archive_costs(archive, side->leave, form->n);
        archive_costs(archive, &side->to_depot, 1);
        archive_words(archive, side->sources, cell(form->cluster_count, words, 0));
        archive_words(archive, side->tails, cell(form->n, words, 0));
    }
}

static bool archive_slopes(struct dual_bound *dual, struct archive *archive) {
    if (!archive_expect(archive, !dual->form->has_optional) ||
        (is_loading(archive) && !allocate_slopes(dual)))
        return false;
    for (int v = 0; v < dual->form->n; v++) {
        int64_t norm = 0;
        for (int32_t *slope = dual->slopes + cell(v, dual->stride, 0),
                     *end = slope + dual->form->slots;
             slope < end; slope++) {
            archive_int(archive, slope, -INT32_MAX, INT32_MAX);
            norm += cost_abs(*slope);
        }
        archive_expect(archive, norm <= INT32_MAX);
    }
    return true;
}

/* Saving changes nothing, so it may share the dual bound with other threads. */
bool dual_archive(const struct dual_bound **held, const struct form *form,
                  struct archive *archive) {
    struct dual_bound *dual = (struct dual_bound *)*held;
    if (!archive_if(archive, dual))
        return !archive->is_damaged;
    int words = (int)archive_count(archive, dual ? dual->subpaths.words : 0, 1 << 16);
    if (!dual) {
        if (!(*held = dual = arena_owner(form->arena.budget, sizeof *dual)))
            return false;
        dual->form = form;
        if (!allocate(dual, 64 * words))
            return false;
    }
    archive_prices(dual, archive);
    enum {
        OF_CUTS,
        OF_COMMODITIES,
        OF_PATTERNS
    } kind = dual->slopes               ? OF_COMMODITIES
             : dual->patterns.count > 0 ? OF_PATTERNS
                                        : OF_CUTS;
    int64_t saved =
        archive->is_of_release_1_1 ? OF_CUTS : archive_number(archive, kind, OF_CUTS, OF_PATTERNS);
    if (saved != OF_CUTS)
        archive_int(archive, &dual->shift, 0, 30);
    if ((saved == OF_COMMODITIES && !archive_slopes(dual, archive)) ||
        (saved == OF_PATTERNS &&
         !pattern_table_archive(&dual->patterns, &dual->arena, form, archive)))
        return false;
    if (is_loading(archive))
        dual->fingerprint = fingerprint_of(dual);
    return !archive->is_damaged && (!is_loading(archive) || make_byte_sums(dual));
}

bool dual_cursor_init(struct dual_cursor *cursor, struct arena *arena,
                      const struct dual_bound *dual, bool is_backward) {
    int words = dual->subpaths.words;
    cursor->dual = dual;
    cursor->side = &dual->sides[is_backward];
    cursor->rise =
        dual->patterns.count == 0 ? 0 : (is_backward ? 1 : -1) * ((cost_t)1 << dual->shift);
    if (!RESERVE(arena, cursor->once, 4 * words + 1) ||
        (cursor->rise && !lane_cursor_init(&cursor->lanes, arena, &dual->patterns)) ||
        (dual->slopes && !RESERVE(arena, cursor->is_open, dual->stride)))
        return false;
    cursor->twice = cursor->once + words;
    cursor->touched = cursor->twice + words;
    cursor->active = cursor->touched + words;
    return true;
}

/* The price of so many of the cluster's cheapest open slots, but for one. */
static cost_t cheapest_visits(const struct dual_cursor *cursor, const struct cluster *cluster,
                              int visits, int except) {
    cost_t total = 0;
    for (const int *slot = cursor->dual->by_price + cluster->first_slot; visits > 0; slot++) {
        if (*slot != except && !bits_has(cursor->state, *slot)) {
            total += cursor->dual->price[*slot];
            visits--;
        }
    }
    return total;
}

static inline void add_open_source(struct dual_cursor *cursor, int cluster, int words) {
    const word_t *restrict sources = cursor->side->sources + cell(cluster, words, 0);
    word_t *restrict once = cursor->once, *restrict twice = cursor->twice;
    for (int w = 0; w < words; w++) {
        twice[w] |= once[w] & sources[w];
        once[w] |= sources[w];
    }
}

/* Both return the price of the open slots. */
static cost_t add_byte_sums(struct dual_cursor *cursor, const word_t *state) {
    int words = cursor->dual->subpaths.words;
    word_t total = 0;
    for (int byte = 0; 8 * byte < cursor->dual->form->slots; byte++) {
        int visited = (int)(state[byte / 8] >> byte % 8 * 8 & 255);
        const word_t *sums = cursor->side->byte_sums + cell(256 * byte + visited, 1 + 3 * words, 0);
        total += sums[0];
        merge_sums(cursor->once, sums + 1, words);
    }
    return (cost_t)total;
}

static cost_t add_clusters(struct dual_cursor *cursor, const word_t *state) {
    const struct dual_bound *dual = cursor->dual;
    const struct form *form = dual->form;
    int words = dual->subpaths.words;
    cost_t total = 0;
    for (int c = 1; c < form->cluster_count; c++) {
        const struct cluster *cluster = &form->clusters[c];
        bool is_single = cluster->slots == 1;
        int left = is_single ? !bits_has(state, cluster->first_slot)
                             : state_visits_left(form, state, cluster);
        if (left < cluster->visits)
            bits_unite(cursor->touched, cursor->side->targets + cell(c, words, 0), words);
        if (left > 0) {
            add_open_source(cursor, c, words);
            total += is_single ? dual->price[cluster->first_slot]
                               : cheapest_visits(cursor, cluster, left, NONE);
        }
    }
    return total;
}

void dual_enter(struct dual_cursor *cursor, const word_t *state) {
    const struct dual_bound *dual = cursor->dual;
    int words = dual->subpaths.words;
    cursor->state = state;
    bits_clear(cursor->once, 3 * words);
    cost_t total = cursor->side->to_depot + (cursor->side->byte_sums ? add_byte_sums(cursor, state)
                                                                     : add_clusters(cursor, state));
    for (int w = 0; w < words; w++) {
        total += weigh(&dual->subpaths, w, cursor->once[w]);
        cursor->active[w] = ~cursor->once[w] & ~cursor->touched[w];
    }
    for (int slot = 0; dual->slopes && slot < dual->stride; slot += 8)
        COPY(cursor->is_open + slot,
             dual->open_lanes[slot < dual->form->slots ? state[slot / 64] >> slot % 64 & 255 : 0],
             8);
    if (cursor->rise)
        lane_cursor_enter(&cursor->lanes, state, cursor->side != dual->sides);
    cursor->before_step = cursor->after_step = total;
}

void dual_step(struct dual_cursor *cursor, int slot) {
    const struct dual_bound *dual = cursor->dual;
    const struct cluster *cluster = form_cluster(dual->form, slot);
    int words = dual->subpaths.words, c = dual->form->cluster_of[slot], left = 1;
    cost_t total = cursor->before_step;
    if (cluster->slots == 1) {
        total -= dual->price[slot];
    } else {
        left = state_visits_left(dual->form, cursor->state, cluster);
        total += cheapest_visits(cursor, cluster, left - 1, slot) -
                 cheapest_visits(cursor, cluster, left, NONE);
    }
    const word_t *sources = cursor->side->sources + cell(c, words, 0);
    const word_t *targets = cursor->side->targets + cell(c, words, 0);
    for (int w = 0; w < words; w++) {
        word_t begun = left == 1 ? sources[w] & ~cursor->twice[w] : 0;
        if (begun)
            total -= weigh(&dual->subpaths, w, begun);
        cursor->active[w] = (~cursor->once[w] | begun) & ~(cursor->touched[w] | targets[w]);
    }
    cursor->after_step = total;
}

static bool open_cursor(void *cursor, struct arena *arena, const struct completion_use *use) {
    return dual_cursor_init(cursor, arena, use->bounds->dual, false);
}

static void bound_each(void *context, const word_t *state, int first, int end, cost_t *bounds) {
    struct dual_cursor *cursor = context;
    dual_enter(cursor, state);
    for (int v = first; v < end; v++)
        bounds[v - first] = cost_ceil(dual_completion(cursor, v), cursor->dual->unit);
}

const struct completion_type dual_completion_type = {sizeof(struct dual_cursor), open_cursor, NULL,
                                                     bound_each};
