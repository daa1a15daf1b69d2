/* Rounds the duals of the flow programme, adds up their bound, and logs them for a proof. */
#include "bound/flow/potentials.h"

#include "lp/relaxation/duals_step.h"

#include <math.h>

#define FINEST_UNIT 0x1p30
#define SAFE_NORM 0x1p28      /* of one vertex's values together, so that sums fit 32 bits */
#define SAFE_MAGNITUDE 0x1p57 /* of all prices together */

struct potentials *potentials_create(const struct flow_lp *lp) {
    const struct form *form = lp->form;
    struct potentials *potentials = arena_owner(lp->arena.budget, sizeof *potentials);
    if (!potentials)
        return NULL;
    struct arena *arena = &potentials->arena;
    potentials->lp = lp;
    potentials->unit = 1;
    potentials->total = -COST_INF;
    ALLOCATE(arena, potentials->leave, form->n);
    ALLOCATE(arena, potentials->enter, form->n);
    ALLOCATE(arena, potentials->price, form->n);
    ALLOCATE(arena, potentials->slot_price, form->slots);
    return arena_owner_checked(potentials);
}

void potentials_free(struct potentials *potentials) {
    if (potentials)
        arena_owner_free(potentials->patterns);
    arena_owner_free(potentials);
}

/* The depot's potentials are taken off all others, so each pattern needs one for all its lanes. */
static bool take_lanes(struct potentials *potentials) {
    const struct flow_lp *lp = potentials->lp;
    struct arena *arena = &potentials->arena;
    arena_owner_free(potentials->patterns);
    potentials->patterns = arena_owner_hold(lp->patterns);
    potentials->lanes = lp->lanes;
    potentials->total = -COST_INF;
    for (int p = 0; lp->patterns && p < lp->patterns->count; p++)
        for (int lane = 1; lane < lp->patterns->width; lane++)
            lp->potentials[lane_place(lp->patterns->width, p, lane)] =
                lp->potentials[lane_place(lp->patterns->width, p, 0)];
    return RESERVE(arena, potentials->values, cell(lp->form->n, lp->lanes, 0)) &&
           RESERVE(arena, potentials->lowest, cell(lp->form->slots, lp->lanes, 0)) &&
           RESERVE(arena, potentials->highest, cell(lp->form->slots, lp->lanes, 0));
}

/* In the undirected model a potential p counts in both directions, and |d| = 2 max(d, 0) - d. So it
 * becomes 2 p, and the prices take up the rest. */
static double cost_per_potential(const struct flow_lp *lp) {
    return lp->scale * (!lp->patterns ? 2 : 1);
}

static bool choose_unit(struct potentials *potentials) {
    const struct flow_lp *lp = potentials->lp;
    const float *depot = flow_potentials(lp, 0);
    double norm = 0, magnitude = (double)lp->form->ceiling;
    for (int v = 0; v < lp->form->n; v++) {
        const float *own = flow_potentials(lp, v);
        float sums[LANE_BLOCK] = {0}, sum = 0;
        for (int block = 0; block < lp->lanes; block += LANE_BLOCK)
            FOR_EACH_IN_BLOCK (i)
                sums[i] += fabsf(own[block + i] - depot[block + i]);
        FOR_EACH_IN_BLOCK (i)
            sum += sums[i];
        norm = fmax(norm, sum * cost_per_potential(lp));
        magnitude += lp->scale * (4 * sum + fabsf(lp->degree_duals[v]) +
                                  fabsf(lp->degree_duals[flow_leaving_row(lp, v)]));
    }
    if (!(magnitude < SAFE_MAGNITUDE))
        return false;
    double unit = FINEST_UNIT;
    while (unit > 1 && (unit * norm > SAFE_NORM || unit * magnitude > SAFE_MAGNITUDE))
        unit /= 2;
    potentials->unit = (cost_t)unit;
    for (potentials->shift = 0; ldexp(unit * norm, -potentials->shift) > SAFE_NORM;)
        potentials->shift++;
    return true;
}

/* No arc needs a dead vertex's prices, so they are made too high to matter. */
static void round_vertex(struct potentials *potentials, int v) {
    const struct flow_lp *lp = potentials->lp;
    int lanes = lp->lanes;
    const float *own = flow_potentials(lp, v), *depot = flow_potentials(lp, 0);
    int32_t *values = potentials->values + cell(v, lanes, 0), sum = 0;
    double scale = lp->scale * (double)potentials->unit;
    float factor =
        lp->vertices[v].is_dead
            ? 0
            : (float)ldexp(cost_per_potential(lp) * (double)potentials->unit, -potentials->shift);
    /* A way out of a cell is not charged, so it must not rise. */
    int32_t least = lp->commodities.share_lanes ? 0 : INT32_MIN;
    for (int lane = 0; lane < lanes; lane++)
        sum += values[lane] = int_max((int32_t)((own[lane] - depot[lane]) * factor), least);
    if (lp->patterns)
        FOR_EACH_LINK(link, lp->patterns, lp->form->slot_of[v])
    values[link->out] = values[link->in];
    cost_t half = !lp->patterns ? sum * ((cost_t)1 << potentials->shift) / 2 : 0;
    potentials->leave[v] = (cost_t)(lp->degree_duals[flow_leaving_row(lp, v)] * scale) + half;
    potentials->enter[v] = (cost_t)(lp->degree_duals[v] * scale) - half;
    if (lp->vertices[v].is_dead) {
        potentials->leave[v] = lp->form->ceiling * potentials->unit;
        potentials->enter[v] = 0;
    }
}

bool potentials_round(struct potentials *potentials) {
    const struct flow_lp *lp = potentials->lp;
    const struct form *form = lp->form;
    int lanes = lp->lanes;
    if (!take_lanes(potentials) || !choose_unit(potentials))
        return false;
    for (int slot = 0; slot < form->slots; slot++) {
        int32_t *lowest = potentials->lowest + cell(slot, lanes, 0),
                *highest = potentials->highest + cell(slot, lanes, 0);
        bool is_first = true;
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++) {
            const int32_t *values = potentials_at(potentials, v);
            round_vertex(potentials, v);
            for (int lane = 0; lane < lanes && !lp->vertices[v].is_dead; lane++) {
                lowest[lane] = is_first ? values[lane] : int_min(lowest[lane], values[lane]);
                highest[lane] = is_first ? values[lane] : int_max(highest[lane], values[lane]);
            }
            is_first &= lp->vertices[v].is_dead;
        }
    }
    return true;
}

void potentials_settle(struct potentials *potentials, const cost_t *least_out,
                       const cost_t *least_in) {
    const struct commodities *commodities = &potentials->lp->commodities;
    const struct form *form = potentials->lp->form;
    for (int v = 0; v < form->n; v++) {
        potentials->leave[v] += cost_floor(least_out[v], 2);
        potentials->enter[v] += cost_floor(least_in[v], 2);
        potentials->price[v] = potentials->leave[v] + potentials->enter[v];
    }
    cost_t step = (cost_t)1 << potentials->shift;
    FOR_EACH_COMMODITY (one, commodities) {
        for (int v = form->first_vertex[one->target]; v < form->first_vertex[one->target + 1]; v++)
            potentials->price[v] += potentials_at(potentials, v)[one->lane] * step;
    }
    potentials->total = 0;
    for (int slot = 0; slot < form->slots; slot++) {
        cost_t least = COST_INF;
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++)
            least = cost_min(least, potentials->price[v]);
        potentials->slot_price[slot] = least;
        potentials->total = cost_max(cost_min(potentials->total + least, COST_INF), -COST_INF);
    }
}

/* The checker has only directed commodities, each with a lane of its own. Those put no more load on
 * any arc than the undirected ones do. */
static void write_commodity(struct proof_text *text, const struct potentials *potentials,
                            struct commodity commodity) {
    const struct flow_lp *lp = potentials->lp;
    const struct proof_scope *scope = lp->subproblem->proof;
    proof_words(text, "\npotential");
    proof_number(text, proof_slot(scope, 0));
    proof_number(text, proof_slot(scope, commodity.target));
    proof_words(text, "(");
    for (int v = 0; v < lp->form->n; v++) {
        int32_t value = potentials_at(potentials, v)[commodity.lane];
        if (value != 0 && (!lp->commodities.share_lanes ||
                           cells_of(&lp->commodities, lp->form->slot_of[v])[commodity.lane] ==
                               commodity.target)) {
            proof_number(text, scope->number[v]);
            proof_number(text, value * ((cost_t)1 << potentials->shift));
        }
    }
    proof_words(text, ")");
}

static void write_pattern(struct proof_text *text, const struct potentials *potentials, int p) {
    const struct form *form = potentials->lp->form;
    const struct proof_scope *scope = potentials->lp->subproblem->proof;
    const struct patterns *patterns = potentials->patterns;
    const struct pattern *pattern = &patterns->list[p];
    proof_words(text, "\npattern (");
    for (int m = 0; m < pattern->size; m++)
        proof_number(text, proof_slot(scope, pattern->slots[m]));
    proof_words(text, ")");
    for (int lane = 0; lane < pattern->lanes; lane++) {
        proof_words(text, "lane");
        proof_number(text, (cost_t)pattern->ideals[lane]);
        proof_words(text, "(");
        for (int v = 1; v < form->n; v++) {
            int32_t value = potentials_at(potentials, v)[lane_place(patterns->width, p, lane)];
            if (value != 0 &&
                has_lane(tail_lanes(patterns, form->slot_of[v]), patterns->width, p, lane)) {
                proof_number(text, scope->number[v]);
                proof_number(text, value * ((cost_t)1 << potentials->shift));
            }
        }
        proof_words(text, ")");
    }
}

void write_potentials(struct proof_text *text, const struct potentials *potentials) {
    const struct proof_scope *scope = potentials->lp->subproblem->proof;
    proof_number(text, potentials->unit);
    write_degree_multipliers(text, scope, potentials->leave, potentials->enter);
    proof_words(text, "visits (");
    for (int slot = 0; slot < potentials->lp->form->slots; slot++) {
        proof_number(text, proof_slot(scope, slot));
        proof_number(text, potentials->slot_price[slot]);
    }
    proof_words(text, ")");
    FOR_EACH_COMMODITY (one, &potentials->lp->commodities)
        write_commodity(text, potentials, *one);
    for (int p = 0; potentials->patterns && p < potentials->patterns->count; p++)
        write_pattern(text, potentials, p);
}

static void write_duals(struct proof_text *text, const struct potentials *potentials) {
    proof_text_open(text);
    proof_words(text, "duals");
    write_potentials(text, potentials);
}

void log_flow_bound(const struct potentials *potentials) {
    const struct proof_scope *scope = potentials->lp->subproblem->proof;
    struct proof_text text;
    if (!scope || !proof_wants_bound(scope, scope->block, potentials_bound(potentials)))
        return;
    write_duals(&text, potentials);
    proof_add_bound(scope, scope->block, potentials_bound(potentials), &text);
}

void log_flow_fixing(const struct potentials *potentials) {
    const struct proof_scope *scope = potentials->lp->subproblem->proof;
    struct proof_text text;
    if (!scope)
        return;
    write_duals(&text, potentials);
    proof_add_inference(scope, scope->block, &text);
}
