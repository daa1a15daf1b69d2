/* The primal-dual hybrid gradient method of Chambolle and Pock, over-relaxed, with diagonal step
 * sizes. A step has two phases. Each column moves against its reduced costs, and is projected back.
 * Then each slot moves its duals towards what its rows lack. Nothing depends on which thread does
 * what, or on the instruction set. */
#include "bound/flow/projection.h"

#define RELAXATION 1.9F
#define DEGREE_WEIGHT 1.5F        /* of the degree rows, against a commodity's rows */
#define PATTERN_WEIGHT 0.4F       /* likewise */
#define FADED_WITH_PATTERNS 0.01F /* an x that goes to 0 at once, since each column costs more */
#define LEAST_WEIGHT 0.05
#define MOST_WEIGHT 2.0
#define LEAST_PACE 0.1F
#define FULL_PACE_FROM 0.2F     /* a column's value */
#define LARGEST_REWEIGHTING 2.0 /* in one round */
#define WORK_BETWEEN_POLLS 2e7
enum {
    IDLE_PERIOD = 4, /* steps between looks at an unused column */
    CHUNKS_PER_WORKER = 4
};

static inline float flow_weight(const struct flow_lp *lp) {
    return lp->patterns && lp->damping == 0 ? PATTERN_WEIGHT : 1;
}

/* `width` is that of the patterns, or 0. A column that has faded goes to 0 at once, so that it
 * needs no more work. */
VECTORISED void step_column(struct flow_lp *lp, int c, int width, float *restrict moved) {
    struct flow_column *column = &lp->columns[c];
    float pace = column->pace / (2 * lp->weight), x = 0, relaxation = RELAXATION,
          reduced = column->cost - lp->degree_duals[flow_leaving_row(lp, column->tail)] -
                    lp->degree_duals[column->head];
    struct column_step step = {pace / flow_weight(lp), flow_weight(lp) / DEGREE_WEIGHT,
                               column->x - pace * reduced / DEGREE_WEIGHT, greater(column->x, 0),
                               moved};
    if (lp->damping > 0) {
        step.ratio = 0;
        step.wanted = column->x;
    }
    float pull = width == 0       ? move_commodities(lp, c, step)
                 : column->x == 0 ? move_patterns(lp, c, step, width, false)
                                  : move_patterns(lp, c, step, width, true);
    if (column->x == 0)
        column->reduced = reduced - pull / step.flow_step;
    lp->is_moving[c] = column->x != 0 || column->reduced < 0;
    if (!lp->is_moving[c])
        return;
    if (width == 0)
        x = project_commodities(lp, step);
    else if (step.wanted + step.ratio * pull > 0)
        x = project_patterns(lp, step, pull, width);
    if (x == 0 && fabsf(column->x) <= (width ? FADED_WITH_PATTERNS : NEGLIGIBLE))
        relaxation = 1;
    if (width == 0)
        settle_commodities(lp, c, moved, x, relaxation);
    else
        settle_patterns(lp, c, moved, relaxation, width);
    lp->leading_x[c] = 2 * x - column->x;
    column->x += relaxation * (x - column->x);
    if (column->x != 0)
        column->reduced = 0;
}

/* Adds what the vertex's columns bring to its flow rows and its degree rows. False if none is
 * moving. */
VECTORISED bool gather(const struct flow_lp *lp, int v, float *restrict inflow, float *degrees) {
    const struct commodities *commodities = &lp->commodities;
    int lanes = lp->lanes;
    bool is_moving = false;
    for (const struct column_end *end = lp->ends + lp->first_end[v];
         end < lp->ends + lp->first_end[v + 1]; end++) {
        if (!lp->is_moving[end->column])
            continue;
        const float *restrict flows = flows_of(lp, end->column);
        const struct flow_column *column = &lp->columns[end->column];
        degrees[end->row] += lp->leading_x[end->column];
        if (!is_moving && lp->vertices[v].mate == v)
            ZERO(inflow, lanes);
        is_moving = true;
        if (end->is_head || !commodities->share_lanes) {
            float sign = end->is_head ? 1 : -1;
            for (int i = 0; i < whole_blocks(lanes); i++)
                inflow[i] += sign * flows[i];
            continue;
        }
        const int32_t *restrict tail = cells_of(commodities, lp->form->slot_of[column->tail]),
                                *restrict head =
                                    cells_of(commodities, lp->form->slot_of[column->head]);
        for (int i = 0; i < whole_blocks(lanes); i++)
            inflow[i] += tail[i] == head[i] ? -flows[i] : flows[i];
    }
    return is_moving;
}

/* What a unit of y at this vertex costs in commodities: two units end at each slot but the depot.
 */
VECTORISED float price_of_demand(const struct flow_lp *lp, int v) {
    const float *restrict demand =
        lp->commodities.demand + cell(lp->form->slot_of[v], lp->lanes, 0),
                          *restrict potentials = flow_potentials(lp, v);
    float sums[LANE_BLOCK] = {0};
    for (int block = 0; block < lp->lanes; block += LANE_BLOCK)
        FOR_EACH_IN_BLOCK (i)
            sums[i] += demand[block + i] * potentials[block + i];
    return 2 * sum_of_block(sums);
}

/* Returns its y, extrapolated. */
VECTORISED float step_vertex(struct flow_lp *lp, int v) {
    struct flow_vertex *vertex = &lp->vertices[v];
    int slot = lp->form->slot_of[v];
    if (form_slot_size(lp->form, slot) == 1)
        return 1;
    float reduced = lp->degree_duals[v] + lp->degree_duals[flow_leaving_row(lp, v)] +
                    (lp->patterns ? 0 : price_of_demand(lp, v)) - lp->slot_duals[slot],
          step = 1 / (lp->weight * (3 * DEGREE_WEIGHT + (lp->patterns ? 0.0F : 2.0F))),
          y = lesser(greater(vertex->y - step * reduced, 0), 1), leading = 2 * y - vertex->y;
    vertex->y += (y > 0 ? RELAXATION : 1) * (y - vertex->y);
    return leading;
}

VECTORISED void step_degree_row(struct flow_lp *lp, int row, float pace, float *degrees) {
    lp->degree_duals[row] -= RELAXATION * DEGREE_WEIGHT * lp->weight / (pace + 2) * degrees[row];
    degrees[row] = 0;
}

/* The inflows are linear in the flows, so theirs can be extrapolated in place of those. The depot
 * supplies any amount of a commodity. */
VECTORISED void step_potentials(struct flow_lp *lp, int v, float y, float pace,
                                float *restrict inflow) {
    float *restrict potentials = flow_potentials(lp, v), *restrict earlier =
                                                             lp->inflows + cell(v, lp->lanes, 0);
    int slot = lp->form->slot_of[v];
    float ahead = 2 / RELAXATION, step = RELAXATION * lp->weight * flow_weight(lp) /
                                         (pace + (lp->patterns ? LEAST_PACE : 2));
    if (lp->patterns) {
        float kept = 1 / (1 + step * lp->damping);
        FOR_EACH_LINK(link, lp->patterns, slot)
        inflow[link->in] = inflow[link->out] += inflow[link->in];
        for (int i = 0; i < whole_blocks(lp->lanes); i++) {
            potentials[i] =
                kept * (potentials[i] - step * (earlier[i] + ahead * (inflow[i] - earlier[i])));
            earlier[i] = inflow[i];
        }
    } else if (v > 0) {
        const float *restrict demand = lp->commodities.demand + cell(slot, lp->lanes, 0);
        for (int i = 0; i < whole_blocks(lp->lanes); i++) {
            float leading = earlier[i] + ahead * (inflow[i] - earlier[i]);
            potentials[i] = greater(potentials[i] + step * (2 * y * demand[i] - leading), 0);
            earlier[i] = inflow[i];
        }
    }
}

/* For a vertex and its mate. Returns their y, extrapolated. */
VECTORISED float step_node(struct flow_lp *lp, int v, float *degrees, float *restrict inflow) {
    int members[2] = {v, lp->vertices[v].mate}, count = 1 + (members[1] != v);
    float y = 0, pace = 0;
    bool has_flows = count == 2, is_moving = false;
    if (has_flows)
        ZERO(inflow, lp->lanes);
    for (int i = 0; i < count; i++) {
        int member = members[i];
        float own = lp->vertices[member].is_dead ? 0 : step_vertex(lp, member);
        is_moving |= gather(lp, member, inflow, degrees);
        has_flows |= is_moving;
        degrees[member] -= own;
        degrees[flow_leaving_row(lp, member)] -= own;
        y += own;
        pace += lp->vertices[member].pace;
    }
    for (int i = 0; i < count; i++) {
        step_degree_row(lp, members[i], pace, degrees);
        step_degree_row(lp, flow_leaving_row(lp, members[i]), pace, degrees);
    }
    if (!has_flows && y != 0 && !lp->patterns)
        ZERO(inflow, lp->lanes);
    if (is_moving || (y != 0 && !lp->patterns))
        step_potentials(lp, v, y, pace, inflow);
    return y;
}

VECTORISED void step_slot(struct flow_lp *lp, int slot, float *degrees, float *scratch) {
    const struct form *form = lp->form;
    float visits = 0;
    int nodes = 0;
    for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++) {
        const struct flow_vertex *vertex = &lp->vertices[v];
        nodes += !vertex->is_dead;
        if (vertex->mate >= v && !(vertex->is_dead && lp->vertices[vertex->mate].is_dead))
            visits += step_node(lp, v, degrees, scratch);
    }
    lp->slot_duals[slot] +=
        RELAXATION * DEGREE_WEIGHT * lp->weight / (float)int_max(nodes, 1) * (1 - visits);
}

static int chunk_count(const struct flow_lp *lp) {
    return lp->workers == 1 ? 1 : CHUNKS_PER_WORKER * lp->workers;
}

static int scratch_size(const struct flow_lp *lp) {
    return lp->lanes + (lp->patterns ? 2 * lp->patterns->count : 0) + SCRATCH_PADDING;
}

VECTORISED void step_chunk_loops(struct flow_lp *lp, int phase, int chunk, int worker) {
    const struct form *form = lp->form;
    bool is_dual = phase % 2 == 1;
    int count = is_dual ? form->n : lp->column_count,
        end = chunk_start(count, chunk + 1, chunk_count(lp));
    float *scratch = lp->scratch + cell(worker, scratch_size(lp), 0),
          *degrees = lp->degrees + cell(worker, 2 * form->n + SCRATCH_PADDING, 0);
    for (int i = chunk_start(count, chunk, chunk_count(lp)); i < end; i++) {
        if (is_dual) {
            if (form->first_vertex[form->slot_of[i]] == i)
                step_slot(lp, form->slot_of[i], degrees, scratch);
        } else if (lp->columns[i].x == 0 && (i + phase / 2) % IDLE_PERIOD != 0) {
            lp->is_moving[i] = false;
        } else if (!lp->patterns) {
            step_column(lp, i, 0, scratch);
        } else if (lp->patterns->width == 16) {
            step_column(lp, i, 16, scratch);
        } else if (lp->patterns->width == 32) {
            step_column(lp, i, 32, scratch);
        } else {
            step_column(lp, i, 64, scratch);
        }
    }
}

DISPATCH(step_chunk, (lp, phase, chunk, worker), struct flow_lp *lp, int phase, int chunk,
         int worker)

static void run_chunk(void *context, int phase, int chunk, int worker) {
    struct flow_lp *lp = context;
    step_chunk(lp->isa, lp, phase, chunk, worker);
}

/* A row's step is in inverse proportion to the paces of its columns, so that the many unused ones
 * do not hold it back. */
static void set_paces(struct flow_lp *lp) {
    for (int v = 0; v < lp->form->n; v++)
        lp->vertices[v].pace = 0;
    for (struct flow_column *column = lp->columns; column < lp->columns + lp->column_count;
         column++) {
        column->pace = fminf(LEAST_PACE + fmaxf(column->x, 0) / FULL_PACE_FROM, 1);
        lp->vertices[column->tail].pace += column->pace;
        lp->vertices[column->head].pace += column->pace;
    }
}

static void list_ends(struct flow_lp *lp) {
    int *first = lp->first_end;
    ZERO(first, lp->form->n + 1);
    for (int c = 0; c < lp->column_count; c++) {
        first[lp->columns[c].tail]++;
        first[lp->columns[c].head]++;
    }
    for (int v = 0; v < lp->form->n; v++)
        first[v + 1] += first[v];
    for (int c = lp->column_count - 1; c >= 0; c--) {
        struct flow_column column = lp->columns[c];
        lp->ends[--first[column.tail]] =
            (struct column_end){c, flow_leaving_row(lp, column.tail), false};
        lp->ends[--first[column.head]] = (struct column_end){c, column.head, true};
    }
}

static bool begin_round(struct flow_lp *lp) {
    int count = lp->column_count;
    if (!RESERVE(&lp->arena, lp->ends, 2 * count + 1) ||
        !RESERVE(&lp->arena, lp->leading_x, count + 1) ||
        !RESERVE(&lp->arena, lp->is_moving, count + 1) ||
        !RESERVE(&lp->arena, lp->flows, cell(count, lp->lanes, 1)) ||
        !RESERVE(&lp->arena, lp->scratch, cell(lp->workers, scratch_size(lp), 0)))
        return false;
    set_paces(lp);
    list_ends(lp);
    return true;
}

static bool note_position(struct flow_lp *lp) {
    int64_t flows = cell(lp->column_count, lp->lanes, 0),
            potentials = cell(lp->form->n, lp->lanes, 0);
    if (!RESERVE(&lp->arena, lp->earlier_flows, flows + 1) ||
        !RESERVE(&lp->arena, lp->earlier_potentials, potentials))
        return false;
    COPY(lp->earlier_flows, lp->flows, flows);
    COPY(lp->earlier_potentials, lp->potentials, potentials);
    return true;
}

static double squared_move(const float *restrict earlier, const float *restrict now, int row,
                           int lanes) {
    float sums[LANE_BLOCK] = {0};
    for (int64_t block = cell(row, lanes, 0); block < cell(row, lanes, lanes); block += LANE_BLOCK)
        FOR_EACH_IN_BLOCK (i)
            sums[i] +=
                (now[block + i] - earlier[block + i]) * (now[block + i] - earlier[block + i]);
    return sum_of_block(sums);
}

/* As in PDLP, the weight goes half way to the ratio of how far the two sides have moved. Patterns
 * change too often for that. */
static void reweigh(struct flow_lp *lp) {
    double primal = 1e-20, dual = 1e-20;
    for (int c = 0; c < lp->column_count; c++)
        primal +=
            squared_move(lp->earlier_flows, lp->flows, c, lp->lanes) * 2 / lp->columns[c].pace;
    for (int v = 0; v < lp->form->n; v++)
        dual += squared_move(lp->earlier_potentials, lp->potentials, v, lp->lanes) *
                (lp->vertices[v].pace + 2);
    double factor = sqrt(sqrt(dual / primal) / lp->weight);
    factor = fmin(fmax(factor, 1 / LARGEST_REWEIGHTING), LARGEST_REWEIGHTING);
    lp->weight = (float)fmin(fmax(lp->weight * factor, LEAST_WEIGHT), MOST_WEIGHT);
}

static work_t work_of_step(const struct flow_lp *lp) {
    int used = 0;
    for (int c = 0; c < lp->column_count; c++)
        used += lp->columns[c].x != 0;
    double lanes = lp->lanes;
    if (lp->patterns)
        return used * (60 + 0.7 * lanes) + lp->column_count * (5 + 0.03 * lanes) +
               15.0 * lp->form->n;
    return used * (40 + 0.7 * lanes) + lp->column_count * (10 + 0.06 * lanes) +
           lp->form->n * (15 + 0.2 * lanes);
}

bool pdhg_run(struct flow_lp *lp, int steps) {
    if (!begin_round(lp) || !(lp->patterns || note_position(lp)))
        return false;
    work_t work = work_of_step(lp);
    int batch = IDLE_PERIOD * (int)ceil(WORK_BETWEEN_POLLS / work / IDLE_PERIOD);
    for (int done = 0; done < steps; done += batch) {
        if (limits_reached(lp->subproblem->limits))
            return false;
        team_run_phases(lp->subproblem->team,
                        (struct phases){2 * int_min(batch, steps - done), chunk_count(lp),
                                        lp->workers, run_chunk, lp});
    }
    if (!lp->patterns)
        reweigh(lp);
    lp->work += steps * work;
    return true;
}
