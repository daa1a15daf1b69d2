/* The columns of the flow programme. */
#include "bound/flow/flow_lp.h"

#include <math.h>

#define SPARE_FROM 0.05F         /* the reduced cost of an unused column that is dropped */
#define SPARE_WITH_PATTERNS 0.3F /* since only its columns hold the unused lanes in check */
#define FIRST_WEIGHT 0.5F
#define WEIGHT_WITH_PATTERNS 0.9F /* which stays */

struct flow_lp *flow_lp_create(struct subproblem *subproblem, int lanes, const cost_t *distance,
                               int workers) {
    const struct form *form = subproblem->form;
    struct flow_lp *lp = arena_owner(subproblem->limits->budget, sizeof *lp);
    if (!lp)
        return NULL;
    struct arena *arena = &lp->arena;
    *lp = (struct flow_lp){.arena = *arena,
                           .subproblem = subproblem,
                           .form = form,
                           .distance = distance,
                           .lanes = lanes,
                           .isa = best_instruction_set(),
                           .workers = workers,
                           .scale = fmax((double)subproblem_cutoff(subproblem) / form->length, 1),
                           .weight = lanes > 0 ? FIRST_WEIGHT : WEIGHT_WITH_PATTERNS};
    if (lanes > 0)
        commodities_init(&lp->commodities, arena, form, lanes, distance);
    ALLOCATE(arena, lp->degree_duals, 2 * form->n);
    ALLOCATE(arena, lp->slot_duals, form->slots);
    ALLOCATE(arena, lp->potentials, cell(form->n, lanes, 1));
    ALLOCATE(arena, lp->inflows, cell(form->n, lanes, 1));
    ALLOCATE(arena, lp->in_lp, cell(form->n, bits_words(form->n), 0));
    ALLOCATE(arena, lp->first_end, form->n + 1);
    ALLOCATE(arena, lp->degrees, cell(workers, 2 * form->n + SCRATCH_PADDING, 0));
    if (ALLOCATE(arena, lp->vertices, form->n))
        for (int v = 0; v < form->n; v++)
            lp->vertices[v] =
                (struct flow_vertex){.mate = lanes > 0 ? form_mate(form, v) : v,
                                     .y = 1.0F / (float)form_slot_size(form, form->slot_of[v])};
    return arena_owner_checked(lp);
}

void flow_lp_free(struct flow_lp *lp) {
    if (lp)
        arena_owner_free(lp->patterns);
    arena_owner_free(lp);
}

/* Makes room for more patterns, or wider ones. */
static bool lay_out(struct flow_lp *lp, float **rows, int count, const struct patterns *new) {
    const struct patterns *old = lp->patterns;
    int lanes = new->count *new->width;
    float *wider;
    if (!ALLOCATE(&lp->arena, wider, cell(count, lanes, 1)))
        return false;
    for (int row = 0; row < count && old; row++)
        for (int p = 0; p < old->count; p += LANE_BLOCK)
            COPY(wider + cell(row, lanes, p * new->width),
                 *rows + cell(row, lp->lanes, p * old->width), LANE_BLOCK * old->width);
    arena_free(&lp->arena, *rows);
    *rows = wider;
    return true;
}

/* What all its lanes have in common goes into the degree duals. */
static void retire_pattern(struct flow_lp *lp, int p) {
    int width = lp->patterns->width;
    for (int v = 0; v < lp->form->n; v++) {
        const uint32_t *lanes = head_lanes(lp->patterns, lp->form->slot_of[v]);
        float sum = 0;
        int count = 0;
        for (int lane = 0; lane < width; lane++) {
            float *potential = flow_potentials(lp, v) + lane_place(width, p, lane);
            sum += has_lane(lanes, width, p, lane) ? *potential : 0;
            count += has_lane(lanes, width, p, lane);
            *potential = 0;
        }
        lp->degree_duals[v] += sum / (float)count;
        lp->degree_duals[flow_leaving_row(lp, v)] -= sum / (float)count;
    }
}

static void spread_flows(struct flow_lp *lp, int p) {
    int width = lp->patterns->width;
    for (int c = 0; c < lp->column_count; c++) {
        const uint32_t *tail = tail_lanes(lp->patterns, lp->form->slot_of[lp->columns[c].tail]),
                       *head = head_lanes(lp->patterns, lp->form->slot_of[lp->columns[c].head]);
        int count = 0;
        for (int lane = 0; lane < width; lane++)
            count += has_lane(tail, width, p, lane) && has_lane(head, width, p, lane);
        for (int lane = 0; lane < width; lane++)
            flows_of(lp, c)[lane_place(width, p, lane)] =
                has_lane(tail, width, p, lane) && has_lane(head, width, p, lane)
                    ? lp->columns[c].x / (float)count
                    : 0;
    }
}

static bool is_kept(const struct patterns *old, const struct patterns *new, int p) {
    return old && p < old->count && old->list[p].size == new->list[p].size &&
           !memcmp(old->list[p].slots, new->list[p].slots,
                   (size_t) new->list[p].size * sizeof(int));
}

bool flow_lp_set_patterns(struct flow_lp *lp, const struct patterns *patterns) {
    const struct patterns *old = lp->patterns;
    int lanes = patterns ? patterns->count * patterns->width : 0;
    for (int p = 0; patterns && old && lp->damping == 0 && p < old->count; p++)
        if (!is_kept(old, patterns, p))
            retire_pattern(lp, p);
    if (!patterns || (lanes > lp->lanes && !(lay_out(lp, &lp->flows, lp->column_count, patterns) &&
                                             lay_out(lp, &lp->potentials, lp->form->n, patterns) &&
                                             lay_out(lp, &lp->inflows, lp->form->n, patterns)))) {
        arena_owner_free(patterns);
        lp->arena.failed = true;
        return false;
    }
    lp->lanes = lanes;
    lp->patterns = patterns;
    for (int p = 0; lp->damping == 0 && p < patterns->count; p++)
        if (!is_kept(old, patterns, p))
            spread_flows(lp, p);
    arena_owner_free(old);
    return true;
}

static bool has_reverse(const struct flow_lp *lp, int tail, int head) {
    return lp->commodities.lanes > 0 && tail > 0 && head > 0;
}

static void toggle(struct flow_lp *lp, int tail, int head) {
    int words = bits_words(lp->form->n), from = lp->vertices[head].mate,
        to = lp->vertices[tail].mate;
    lp->in_lp[cell(tail, words, head >> 6)] ^= bit(head);
    if (has_reverse(lp, tail, head))
        lp->in_lp[cell(from, words, to >> 6)] ^= bit(to);
}

/* Of the cheaper direction. */
static cost_t column_cost(const struct flow_lp *lp, int tail, int head) {
    cost_t cost = form_arc_cost(lp->form, tail, head);
    int from = lp->vertices[head].mate, to = lp->vertices[tail].mate;
    return has_reverse(lp, tail, head) && form_has_live_arc(lp->form, from, to)
               ? cost_min(cost, form_arc_cost(lp->form, from, to))
               : cost;
}

bool flow_lp_add_column(struct flow_lp *lp, int tail, int head) {
    int column = lp->column_count;
    if (flow_lp_has(lp, tail, head) || !RESERVE(&lp->arena, lp->columns, column + 1) ||
        !RESERVE(&lp->arena, lp->flows, cell(column + 1, lp->lanes, 1)))
        return false;
    double cost = (double)column_cost(lp, tail, head) / lp->scale;
    lp->columns[lp->column_count++] =
        (struct flow_column){tail, head, (float)fmin(cost, 4.0 * lp->form->length), 0, 0, 0};
    ZERO(flows_of(lp, column), lp->lanes);
    toggle(lp, tail, head);
    return true;
}

static bool is_live(const struct flow_lp *lp, struct flow_column column) {
    return form_has_live_arc(lp->form, column.tail, column.head) ||
           (has_reverse(lp, column.tail, column.head) &&
            form_has_live_arc(lp->form, lp->vertices[column.head].mate,
                              lp->vertices[column.tail].mate));
}

void flow_lp_purge(struct flow_lp *lp) {
    int kept = 0;
    float spare = lp->patterns ? SPARE_WITH_PATTERNS : SPARE_FROM;
    for (int c = 0; c < lp->column_count; c++) {
        struct flow_column column = lp->columns[c];
        if (!is_live(lp, column) || (column.x == 0 && column.reduced > spare)) {
            toggle(lp, column.tail, column.head);
            continue;
        }
        if (kept < c)
            COPY(flows_of(lp, kept), flows_of(lp, c), lp->lanes);
        lp->columns[kept++] = column;
    }
    lp->work += 0.5 * lp->column_count * lp->lanes;
    lp->column_count = kept;
}

double flow_lp_objective(const struct flow_lp *lp) {
    double total = 0;
    for (int c = 0; c < lp->column_count; c++)
        total += lp->columns[c].x * lp->columns[c].cost;
    return total * lp->scale;
}

void flow_lp_find_dead(struct flow_lp *lp) {
    const struct form *form = lp->form;
    int words = bits_words(form->n);
    for (int w = 0; w < words && form->cost; w++) {
        word_t unentered = ~(word_t)0;
        for (int u = 0; u < form->n; u++)
            unentered &= form_removed_from(form, u)[w];
        for (int v; unentered && (v = 64 * w + lowest_bit(unentered)) < form->n;
             unentered &= unentered - 1)
            lp->vertices[v].is_dead = bits_count(form_removed_from(form, v), words) == form->n;
    }
}

/* Many are 0. Any finite value is safe, since only exact pricing proves anything. */
static void archive_floats(struct archive *archive, float *values, int64_t count) {
    for (int64_t done = 0; done < count && !archive->is_damaged; done += SPARSE_BLOCK) {
        uint32_t block[SPARSE_BLOCK] = {0};
        size_t size = (size_t)cost_min(count - done, SPARSE_BLOCK);
        memcpy(block, values + done, size * sizeof *values);
        archive_sparse(archive, block);
        if (is_loading(archive))
            memcpy(values + done, block, size * sizeof *values);
        for (size_t i = 0; i < size; i++)
            archive_expect(archive, isfinite(values[done + (int64_t)i]));
    }
}

static bool archive_columns(struct flow_lp *lp, struct archive *archive) {
    int n = lp->form->n, count = (int)archive_count(archive, lp->column_count, INT32_MAX / 4);
    for (int c = 0; c < count; c++) {
        struct flow_column column = is_loading(archive) ? (struct flow_column){0} : lp->columns[c];
        archive_int(archive, &column.tail, 0, n - 1);
        archive_int(archive, &column.head, 0, n - 1);
        if (!archive_expect(archive,
                            lp->form->slot_of[column.tail] != lp->form->slot_of[column.head] &&
                                !flow_lp_has(lp, column.tail, column.head)))
            return false;
        if (is_loading(archive))
            flow_lp_add_column(lp, column.tail, column.head);
        if (lp->arena.failed)
            return false;
        archive_floats(archive, &lp->columns[c].x, 1);
        archive_floats(archive, flows_of(lp, c), lp->lanes);
    }
    return true;
}

bool flow_lp_archive(struct flow_lp *lp, struct archive *archive) {
    const struct form *form = lp->form;
    const struct patterns *patterns = lp->patterns;
    if (lp->commodities.lanes == 0 && !(patterns_archive(&patterns, form, archive) &&
                                        (lp->patterns || flow_lp_set_patterns(lp, patterns))))
        return false;
    if (lp->patterns)
        archive_int(archive, &lp->renewals, 0, INT32_MAX / 2);
    archive_real(archive, &lp->scale);
    archive_floats(archive, &lp->weight, 1);
    if (!archive_expect(archive, lp->scale >= 1 && lp->scale <= (double)COST_INF && lp->weight > 0))
        return false;
    archive_floats(archive, lp->degree_duals, 2 * form->n);
    archive_floats(archive, lp->slot_duals, form->slots);
    archive_floats(archive, lp->potentials, cell(form->n, lp->lanes, 0));
    for (int v = 0; v < form->n; v++)
        archive_floats(archive, &lp->vertices[v].y, 1);
    return archive_columns(lp, archive) && !archive->is_damaged;
}
