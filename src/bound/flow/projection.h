/* The inner loops of the first-order method, for one column. Its flows move along the rises of the
 * potentials, and are then projected back together with its x. */
#ifndef BOUND_FLOW_PROJECTION_H
#define BOUND_FLOW_PROJECTION_H

#include "bound/flow/flow_lp.h"

#define NEGLIGIBLE 1e-5F /* of an x, or of a change to it */
#define CLOSED_LANE (-1e30F)
enum { MOST_NEWTON_STEPS = 5 };

struct column_step {
    float flow_step;
    float ratio;     /* by which a unit of flow weighs less than a unit of x */
    float wanted, x; /* where its reduced cost takes x, and where it was */
    float *moved;    /* by lane, and then by pattern */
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

/* A mask on the bits is vectorised, where a choice is not. */
VECTORISED void add_if_positive(float value, float *sum, float *count) {
    union {
        float real;
        int32_t bits;
    } above = {value};
    int32_t is_above = -(above.bits > 0);
    above.bits &= is_above;
    *sum += above.real;
    *count += (float)-is_above;
}

/* Returns the sum of their sizes. Across two cells, one flow feeds both ends. */
VECTORISED float move_commodities(const struct flow_lp *lp, int c, struct column_step step) {
    const struct flow_column *column = &lp->columns[c];
    const float *restrict from = flow_potentials(lp, column->tail),
                          *restrict to = flow_potentials(lp, column->head),
                          *restrict flows = flows_of(lp, c);
    const int32_t *restrict tail = cells_of(&lp->commodities, lp->form->slot_of[column->tail]),
                            *restrict head =
                                cells_of(&lp->commodities, lp->form->slot_of[column->head]);
    float *restrict moved = step.moved, sums[LANE_BLOCK] = {0};
    for (int i = 0; i < whole_blocks(lp->lanes); i++) {
        float behind = from[i], ahead = to[i];
        moved[i] = step.flow_step * (ahead - (tail[i] == head[i] ? behind : -behind));
    }
    if (column->x != 0) {
        for (int i = 0; i < whole_blocks(lp->lanes); i++)
            moved[i] += flows[i];
        return 0;
    }
    for (int block = 0; block < lp->lanes; block += LANE_BLOCK)
        FOR_EACH_IN_BLOCK (i)
            sums[i] += fabsf(moved[block + i]);
    return sum_of_block(sums);
}

/* The x that is nearest to the wanted one once the flows are cut down to it, by Newton's method. */
VECTORISED float project_commodities(const struct flow_lp *lp, struct column_step step) {
    const float *restrict moved = step.moved;
    float x = step.x;
    for (int turn = 0; turn < MOST_NEWTON_STEPS; turn++) {
        float sums[LANE_BLOCK] = {0}, counts[LANE_BLOCK] = {0}, last = x;
        for (int block = 0; block < lp->lanes; block += LANE_BLOCK)
            FOR_EACH_IN_BLOCK (i)
                add_if_positive(fabsf(moved[block + i]) - x, &sums[i], &counts[i]);
        x = lesser(greater(x + (step.wanted - x + step.ratio * sum_of_block(sums)) /
                                   (1 + step.ratio * sum_of_block(counts)),
                           0),
                   1);
        if (fabsf(x - last) < NEGLIGIBLE)
            break;
    }
    return x;
}

VECTORISED void settle_commodities(struct flow_lp *lp, int c, const float *restrict moved, float x,
                                   float relaxation) {
    float *restrict flows = flows_of(lp, c);
    for (int i = 0; i < whole_blocks(lp->lanes); i++)
        flows[i] += relaxation * (lesser(greater(moved[i], -x), x) - flows[i]);
}

/* Notes each pattern's highest flow as its level, and returns their sum. */
VECTORISED float move_patterns(const struct flow_lp *lp, int c, struct column_step step, int width,
                               bool has_flows) {
    const struct flow_column *column = &lp->columns[c];
    const struct patterns *patterns = lp->patterns;
    const float *restrict from = flow_potentials(lp, column->tail),
                          *restrict to = flow_potentials(lp, column->head),
                          *restrict flows = flows_of(lp, c);
    const uint32_t *restrict tail = tail_lanes(patterns, lp->form->slot_of[column->tail]),
                             *restrict head = head_lanes(patterns, lp->form->slot_of[column->head]);
    float *restrict moved = step.moved, *restrict levels = step.moved + lp->lanes,
                    sums[LANE_BLOCK] = {0};
    for (int p = 0; p < patterns->count; p += LANE_BLOCK) {
        float highest[LANE_BLOCK];
        FOR_EACH_IN_BLOCK (i)
            highest[i] = CLOSED_LANE;
        for (int lane = 0; lane < width; lane++) {
            int64_t at = cell(p, width, lane * LANE_BLOCK), masks = mask_place(width, p, lane);
            FOR_EACH_IN_BLOCK (i) {
                float flow = step.flow_step * (to[at + i] - from[at + i]);
                flow = has_flows ? flow + flows[at + i] : flow;
                flow = tail[masks + i] & head[masks + i] & 1U << lane % MASK_LANES ? flow
                                                                                   : CLOSED_LANE;
                highest[i] = greater(highest[i], moved[at + i] = flow);
            }
        }
        FOR_EACH_IN_BLOCK (i)
            sums[i] += levels[p + i] = highest[i];
    }
    return sum_of_block(sums);
}

/* A pattern's flows are what lies above its level, and add up to x. The levels pull on x in turn.
 * Each turn solves for both, on the guess that the same lanes stay above. `peaks` is the sum of the
 * highest flows. */
VECTORISED float project_patterns(const struct flow_lp *lp, struct column_step step, float peaks,
                                  int width) {
    int count = lp->patterns->count;
    float *restrict moved = step.moved, *restrict levels = moved + lp->lanes,
                    *restrict slopes = levels + count,
                    x = greater(step.x, (step.wanted + step.ratio * peaks) /
                                            (1 + step.ratio * (float)count)),
                    lanes = 0;
    for (int p = 0; p < whole_blocks(count); p++)
        levels[p] -= x;
    for (int turn = 0; turn < MOST_NEWTON_STEPS; turn++) {
        float tops[LANE_BLOCK] = {0}, all_slopes[LANE_BLOCK] = {0}, all_counts[LANE_BLOCK] = {0},
              last = lanes;
        for (int p = 0; p < count; p += LANE_BLOCK) {
            float sums[LANE_BLOCK] = {0}, counts[LANE_BLOCK] = {0};
            for (int lane = 0; lane < width; lane++)
                FOR_EACH_IN_BLOCK (i)
                    add_if_positive(moved[cell(p, width, lane * LANE_BLOCK) + i] - levels[p + i],
                                    &sums[i], &counts[i]);
            FOR_EACH_IN_BLOCK (i) {
                all_counts[i] += counts[i];
                all_slopes[i] += slopes[p + i] = 1 / greater(counts[i], 1);
                tops[i] += levels[p + i] += sums[i] * slopes[p + i];
            }
        }
        x = greater((step.wanted + step.ratio * sum_of_block(tops)) /
                        (1 + step.ratio * sum_of_block(all_slopes)),
                    NEGLIGIBLE);
        for (int p = 0; p < whole_blocks(count); p++)
            levels[p] -= x * slopes[p];
        if ((lanes = sum_of_block(all_counts)) == last)
            break;
    }
    return x;
}

VECTORISED void settle_patterns(struct flow_lp *lp, int c, const float *restrict moved,
                                float relaxation, int width) {
    const float *restrict levels = moved + lp->lanes;
    float *restrict flows = flows_of(lp, c);
    for (int p = 0; p < lp->patterns->count; p += LANE_BLOCK)
        for (int lane = 0; lane < width; lane++) {
            int64_t at = cell(p, width, lane * LANE_BLOCK);
            FOR_EACH_IN_BLOCK (i)
                flows[at + i] +=
                    relaxation * (greater(moved[at + i] - levels[p + i], 0) - flows[at + i]);
        }
}

#endif
