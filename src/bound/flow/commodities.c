/* Chooses the commodities, and gives each its lane. */
#include "bound/flow/commodities.h"

#include <math.h>

#define SHARING_FROM 6e5 /* vertices times lanes, from which commodities share lanes */
#define SHARED_LANES 80
#define SMALLEST_CELL 30.0 /* slots, about */

static void add(struct commodities *commodities, struct commodity commodity) {
    commodities->list[commodities->count++] = commodity;
    commodities->demand[cell(commodity.target, commodities->lanes, commodity.lane)] = 1;
}

int commodity_lanes(const struct form *form) {
    int lanes = whole_blocks(form->slots - 1 + LANE_BLOCK - 1);
    return (double)lanes * form->n > SHARING_FROM ? int_min(lanes, SHARED_LANES) : lanes;
}

/* The numbers of targets grow by a constant factor from lane to lane, up to a limit, so that there
 * are cells of every size. This finds the factor with which all slots get a lane. */
static double growth_of_lanes(int targets, int lanes, double most) {
    for (int step = 1;; step++) {
        double growth = pow(1.01, step);
        double total = 0;
        for (int lane = 0; lane < lanes; lane++)
            total += floor(fmin(pow(growth, lane), most));
        if (total >= targets || growth > 2)
            return growth;
    }
}

struct cells {
    const struct form *form;
    const cost_t *distance;
    cost_t *to_lane; /* by slot: the distance to the lane's nearest target */
    cost_t *to_any;  /* and to the nearest of all targets so far, or -1 for those themselves */
};

static cost_t distance_between(const struct cells *cells, int a, int b) {
    int slots = cells->form->slots;
    return a == b
               ? -1
               : cost_min(cells->distance[cell(a, slots, b)], cells->distance[cell(b, slots, a)]);
}

/* Far from the lane's other targets, for a large cell, and then far from those of other lanes. */
static int next_target(const struct cells *cells) {
    int best = NONE;
    double highest = -1;
    for (int slot = 1; slot < cells->form->slots; slot++) {
        double score = (double)cost_min(cells->to_lane[slot], cells->form->ceiling) +
                       (double)cost_min(cells->to_any[slot], cells->form->ceiling);
        if (cells->to_any[slot] >= 0 && score > highest) {
            highest = score;
            best = slot;
        }
    }
    return best;
}

static void fill_lane(struct commodities *commodities, struct cells *cells, int lane, int targets) {
    int slots = cells->form->slots;
    for (int slot = 0; slot < slots; slot++)
        cells->to_lane[slot] = COST_INF + 1;
    for (int target; targets > 0 && (target = next_target(cells)) != NONE; targets--) {
        add(commodities, (struct commodity){target, lane});
        for (int slot = 0; slot < slots; slot++) {
            cost_t distance = distance_between(cells, target, slot);
            int64_t at = cell(slot, commodities->lanes, lane);
            if (distance < cells->to_lane[slot])
                commodities->cells[at] = target;
            cells->to_lane[slot] = cost_min(cells->to_lane[slot], distance);
            cells->to_any[slot] = cost_min(cells->to_any[slot], distance);
        }
    }
}

static bool share_lanes(struct commodities *commodities, struct arena *arena,
                        const struct form *form, const cost_t *distance) {
    struct cells cells = {form, distance, NULL, NULL};
    if (!ALLOCATE(arena, cells.to_lane, form->slots) || !ALLOCATE(arena, cells.to_any, form->slots))
        return false;
    for (int slot = 0; slot < form->slots; slot++)
        cells.to_any[slot] = distance_between(&cells, 0, slot);
    double most = ceil(form->slots / SMALLEST_CELL) + 1,
           growth = growth_of_lanes(form->slots - 1, commodities->lanes, most);
    for (int lane = 0; lane < commodities->lanes; lane++)
        fill_lane(commodities, &cells, lane, (int)fmin(pow(growth, lane), most));
    return true;
}

bool commodities_init(struct commodities *commodities, struct arena *arena, const struct form *form,
                      int lanes, const cost_t *distance) {
    *commodities = (struct commodities){.share_lanes = shares_lanes(lanes, form), .lanes = lanes};
    if (!ALLOCATE(arena, commodities->list, form->slots) ||
        !ALLOCATE(arena, commodities->cells, cell(form->slots, lanes, 0)) ||
        !ALLOCATE(arena, commodities->demand, cell(form->slots, lanes, 0)))
        return false;
    if (commodities->share_lanes)
        return share_lanes(commodities, arena, form, distance);
    for (int slot = 1; slot < form->slots; slot++)
        add(commodities, (struct commodity){slot, slot - 1});
    return true;
}
