/* The primal-dual hybrid gradient method of Chambolle and Pock, over-relaxed, with diagonal step
 * sizes. A step has two phases. Each column moves against its reduced costs, and is projected back
 * so that no flow is above its x. Then each slot moves its duals towards what its rows lack.
 * Nothing depends on which thread does what, or on the instruction set. */
#include "base/team.h"
#include "bound/flow/flow_lp.h"

#include <math.h>

#define LEAST_PACE 0.1F
#define FULL_PACE_FROM 0.2F /* a column's value */
#define LEAST_WEIGHT 0.05
#define MOST_WEIGHT 2.0
#define LARGEST_REWEIGHTING 2.0 /* in one round */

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
    int64_t flows = cell(count, lp->commodities.lanes, 0),
            potentials = cell(lp->form->n, lp->commodities.lanes, 0);
    if (!RESERVE(&lp->arena, lp->ends, 2 * count + 1) ||
        !RESERVE(&lp->arena, lp->leading_x, count + 1) ||
        !RESERVE(&lp->arena, lp->is_moving, count + 1) ||
        !RESERVE(&lp->arena, lp->flows, flows + 1) ||
        !RESERVE(&lp->arena, lp->leading_flows, flows + 1) ||
        !RESERVE(&lp->arena, lp->earlier_flows, flows + 1) ||
        !RESERVE(&lp->arena, lp->earlier_potentials, potentials))
        return false;
    COPY(lp->earlier_flows, lp->flows, flows);
    COPY(lp->earlier_potentials, lp->potentials, potentials);
    set_paces(lp);
    list_ends(lp);
    return true;
}

static double squared_move(const float *restrict earlier, const float *restrict now, int row,
                           int lanes) {
    float sums[LANE_BLOCK] = {0}, total = 0;
    for (int64_t block = cell(row, lanes, 0); block < cell(row, lanes, lanes); block += LANE_BLOCK)
        FOR_EACH_IN_BLOCK (i)
            sums[i] +=
                (now[block + i] - earlier[block + i]) * (now[block + i] - earlier[block + i]);
    FOR_EACH_IN_BLOCK (i)
        total += sums[i];
    return total;
}

/* As in PDLP, the weight goes half way to the ratio of how far the two sides have moved. */
static void end_round(struct flow_lp *lp) {
    int lanes = lp->commodities.lanes;
    double primal = 1e-20, dual = 1e-20;
    for (int c = 0; c < lp->column_count; c++)
        primal += squared_move(lp->earlier_flows, lp->flows, c, lanes) * 2 / lp->columns[c].pace;
    for (int v = 0; v < lp->form->n; v++)
        dual += squared_move(lp->earlier_potentials, lp->potentials, v, lanes) *
                (lp->vertices[v].pace + 2);
    double factor = sqrt(sqrt(dual / primal) / lp->weight);
    factor = fmin(fmax(factor, 1 / LARGEST_REWEIGHTING), LARGEST_REWEIGHTING);
    lp->weight = (float)fmin(fmax(lp->weight * factor, LEAST_WEIGHT), MOST_WEIGHT);
}

#define RELAXATION 1.9F
#define DEGREE_WEIGHT 1.5F /* of the degree rows, against the flow rows */
#define WORK_BETWEEN_POLLS 2e7
#define NEGLIGIBLE 1e-5F /* of an x, or of a change to it */

enum {
    IDLE_PERIOD = 4 /* steps between looks at an unused column */,
    MOST_NEWTON_STEPS = 4,
    CHUNKS_PER_WORKER = 4
};

VECTORISED float lesser(float a, float b) {
    return a < b ? a : b;
}

VECTORISED float greater(float a, float b) {
    return a > b ? a : b;
}

VECTORISED float sum_of_block(float *sums) {
    typedef float quad __attribute__((vector_size(16)));
    quad parts[4];
    memcpy(parts, sums, sizeof parts);
    quad sum = (parts[0] + parts[1]) + (parts[2] + parts[3]);
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

/* Across two cells, one flow feeds both ends. */
VECTORISED void move_flows(const struct flow_lp *lp, int c, float step, bool is_undirected,
                           float *restrict moved) {
    const struct flow_column *column = &lp->columns[c];
    int lanes = lp->commodities.lanes;
    const float *restrict from = flow_potentials(lp, column->tail),
                          *restrict to = flow_potentials(lp, column->head),
                          *restrict flows = flows_of(lp, c);
    const int32_t *restrict tail = tail_codes(&lp->commodities, lp->form->slot_of[column->tail]),
                            *restrict head =
                                head_codes(&lp->commodities, lp->form->slot_of[column->head]);
    for (int i = 0; i < whole_blocks(lanes); i++) {
        float behind = from[i], ahead = to[i];
        if (is_undirected) {
            moved[i] = step * (ahead - (tail[i] == head[i] ? behind : -behind));
        } else {
            float rise = step * (ahead - behind);
            moved[i] = tail[i] == head[i] ? rise : -1;
        }
    }
    if (column->x != 0)
        for (int i = 0; i < whole_blocks(lanes); i++)
            moved[i] += flows[i];
}

/* The x that is nearest to `wanted` once the flows are cut down to it, by Newton's method. A unit
 * of flow weighs DEGREE_WEIGHT times less than a unit of x. */
VECTORISED float project(const float *restrict moved, int lanes, float wanted, float x,
                         bool is_undirected) {
    const float ratio = 1 / DEGREE_WEIGHT;
    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
        float sums[LANE_BLOCK] = {0}, counts[LANE_BLOCK] = {0};
        for (int block = 0; block < lanes; block += LANE_BLOCK) {
            FOR_EACH_IN_BLOCK (i) {
                float size = is_undirected ? fabsf(moved[block + i]) : moved[block + i];
                /* A mask on the bits is vectorised, where a choice is not. */
                union {
                    float real;
                    int32_t bits;
                } above = {size - x};
                int32_t is_above = -(above.bits > 0);
                above.bits &= is_above;
                sums[i] += above.real;
                counts[i] += (float)-is_above;
            }
        }
        float last = x;
        x = lesser(greater(x + (wanted - x + ratio * sum_of_block(sums)) /
                                   (1 + ratio * sum_of_block(counts)),
                           0),
                   1);
        if (fabsf(x - last) < NEGLIGIBLE)
            break;
    }
    return x;
}

/* A column that has faded goes to 0 at once, so that it needs no more work. */
VECTORISED void step_column(struct flow_lp *lp, int c, bool is_undirected, float *restrict moved) {
    struct flow_column *column = &lp->columns[c];
    int lanes = lp->commodities.lanes;
    float step = column->pace / (2 * lp->weight),
          reduced = column->cost - lp->degree_duals[flow_leaving_row(lp, column->tail)] -
                    lp->degree_duals[column->head];
    move_flows(lp, c, step, is_undirected, moved);
    float x = project(moved, lanes, column->x - step * reduced / DEGREE_WEIGHT,
                      greater(column->x, 0), is_undirected);
    lp->is_moving[c] = x > 0 || column->x != 0;
    if (!lp->is_moving[c])
        return;
    float *restrict flows = flows_of(lp, c), *restrict leading =
                                                 lp->leading_flows + cell(c, lanes, 0);
    bool has_faded = x == 0 && fabsf(column->x) <= NEGLIGIBLE;
    float least = is_undirected ? -x : 0, relaxation = has_faded ? 1 : RELAXATION;
    for (int i = 0; i < whole_blocks(lanes); i++) {
        float flow = lesser(greater(moved[i], least), x), change = flow - flows[i];
        leading[i] = flow + change;
        flows[i] += relaxation * change;
    }
    lp->leading_x[c] = 2 * x - column->x;
    column->x += relaxation * (x - column->x);
}

/* Adds what the vertex's columns bring to its flow rows and its degree rows. False if none is
 * moving. */
VECTORISED bool gather(const struct flow_lp *lp, int v, float *restrict inflow, float *degrees) {
    const struct commodities *commodities = &lp->commodities;
    int lanes = commodities->lanes;
    bool is_moving = false;
    for (const struct column_end *end = lp->ends + lp->first_end[v];
         end < lp->ends + lp->first_end[v + 1]; end++) {
        if (!lp->is_moving[end->column])
            continue;
        const float *restrict leading = lp->leading_flows + cell(end->column, lanes, 0);
        const struct flow_column *column = &lp->columns[end->column];
        degrees[end->row] += lp->leading_x[end->column];
        is_moving = true;
        if (end->is_head || !commodities->share_lanes) {
            float sign = end->is_head ? 1 : -1;
            for (int i = 0; i < whole_blocks(lanes); i++)
                inflow[i] += sign * leading[i];
            continue;
        }
        const int32_t *restrict tail = tail_codes(commodities, lp->form->slot_of[column->tail]),
                                *restrict head =
                                    head_codes(commodities, lp->form->slot_of[column->head]);
        for (int i = 0; i < whole_blocks(lanes); i++)
            inflow[i] += tail[i] == head[i] ? -leading[i] : leading[i];
    }
    return is_moving;
}

/* Returns its y, extrapolated. */
VECTORISED float step_vertex(struct flow_lp *lp, int v, const float *restrict demand, float units) {
    struct flow_vertex *vertex = &lp->vertices[v];
    const float *restrict potentials = flow_potentials(lp, v);
    float sums[LANE_BLOCK] = {0};
    for (int block = 0; block < lp->commodities.lanes; block += LANE_BLOCK)
        FOR_EACH_IN_BLOCK (i)
            sums[i] += demand[block + i] * potentials[block + i];
    int slot = lp->form->slot_of[v];
    float reduced = lp->degree_duals[v] + lp->degree_duals[flow_leaving_row(lp, v)] +
                    units * sum_of_block(sums) - lp->slot_duals[slot],
          step = 1 / (lp->weight * (3 * DEGREE_WEIGHT + units * lp->commodities.ends[slot])),
          y = form_slot_size(lp->form, slot) == 1
                  ? 1
                  : lesser(greater(vertex->y - step * reduced, 0), 1),
          leading = 2 * y - vertex->y;
    vertex->y += (y > 0 ? RELAXATION : 1) * (y - vertex->y);
    return leading;
}

VECTORISED void step_degree_row(struct flow_lp *lp, int row, float pace, float *degrees) {
    lp->degree_duals[row] -= RELAXATION * DEGREE_WEIGHT * lp->weight / (pace + 2) * degrees[row];
    degrees[row] = 0;
}

/* For a vertex and its mate. Returns their y, extrapolated. In the undirected model two units flow
 * to each target, and the depot supplies any amount. */
VECTORISED float step_node(struct flow_lp *lp, int v, float *degrees, float *restrict inflow) {
    const struct commodities *commodities = &lp->commodities;
    int lanes = commodities->lanes, members[2] = {v, lp->vertices[v].mate},
        count = 1 + (members[1] != v);
    const float *restrict demand = commodities->demand + cell(lp->form->slot_of[v], lanes, 0);
    float units = commodities->is_undirected ? 2 : 1, y = 0, pace = 0;
    bool is_moving = false;
    ZERO(inflow, lanes);
    for (int i = 0; i < count; i++) {
        int member = members[i];
        float own = lp->vertices[member].is_dead ? 0 : step_vertex(lp, member, demand, units);
        is_moving |= gather(lp, member, inflow, degrees) || own != 0;
        degrees[member] -= own;
        degrees[flow_leaving_row(lp, member)] -= own;
        y += own;
        pace += lp->vertices[member].pace;
    }
    if (!is_moving)
        return 0;
    for (int i = 0; i < count; i++) {
        step_degree_row(lp, members[i], pace, degrees);
        step_degree_row(lp, flow_leaving_row(lp, members[i]), pace, degrees);
    }
    if (v == 0 && commodities->is_undirected)
        return y;
    float *restrict potentials = flow_potentials(lp, v);
    float step = RELAXATION * lp->weight / (pace + 2), due = units * y;
    for (int i = 0; i < whole_blocks(lanes); i++)
        potentials[i] = greater(potentials[i] + step * (due * demand[i] - inflow[i]), 0);
    return y;
}

VECTORISED void step_slot(struct flow_lp *lp, int slot, float *scratch) {
    const struct form *form = lp->form;
    float visits = 0;
    int nodes = 0;
    for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++) {
        const struct flow_vertex *vertex = &lp->vertices[v];
        nodes += !vertex->is_dead;
        if (vertex->mate >= v && !(vertex->is_dead && lp->vertices[vertex->mate].is_dead))
            visits += step_node(lp, v, scratch + lp->commodities.lanes, scratch);
    }
    lp->slot_duals[slot] +=
        RELAXATION * DEGREE_WEIGHT * lp->weight / (float)int_max(nodes, 1) * (1 - visits);
}

static int chunk_count(const struct flow_lp *lp) {
    return lp->workers == 1 ? 1 : CHUNKS_PER_WORKER * lp->workers;
}

VECTORISED void step_chunk_loops(struct flow_lp *lp, int phase, int chunk, int worker) {
    const struct form *form = lp->form;
    bool is_dual = phase % 2 == 1;
    int count = is_dual ? form->n : lp->column_count,
        end = chunk_start(count, chunk + 1, chunk_count(lp));
    float *scratch = lp->scratch + cell(worker, flow_scratch_size(lp), 0);
    for (int i = chunk_start(count, chunk, chunk_count(lp)); i < end; i++) {
        if (is_dual) {
            if (form->first_vertex[form->slot_of[i]] == i)
                step_slot(lp, form->slot_of[i], scratch);
        } else if (lp->columns[i].x == 0 && (i + phase / 2) % IDLE_PERIOD != 0) {
            lp->is_moving[i] = false;
        } else if (lp->commodities.is_undirected) {
            step_column(lp, i, true, scratch);
        } else {
            step_column(lp, i, false, scratch);
        }
    }
}

DISPATCH(step_chunk, (lp, phase, chunk, worker), struct flow_lp *lp, int phase, int chunk,
         int worker)

static void run_chunk(void *context, int phase, int chunk, int worker) {
    struct flow_lp *lp = context;
    step_chunk(lp->isa, lp, phase, chunk, worker);
}

static work_t work_of_step(const struct flow_lp *lp) {
    int used = 0;
    for (int c = 0; c < lp->column_count; c++)
        used += lp->columns[c].x != 0;
    double lanes = lp->commodities.lanes;
    return used * (40 + 0.7 * lanes) + lp->column_count * (10 + 0.06 * lanes) +
           lp->form->n * (15 + 0.2 * lanes);
}

bool pdhg_run(struct flow_lp *lp, int steps) {
    if (!begin_round(lp))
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
    end_round(lp);
    lp->work += steps * work;
    return true;
}
