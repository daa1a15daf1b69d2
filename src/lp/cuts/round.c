/* Checks the pool, runs the searches of the families, and gathers what the threads find. */
#include "lp/cuts/round.h"

#include "lp/cuts/family.h"

#define LIST_FAMILY(name) &(name),
const struct cut_family *const CUT_FAMILIES[FAMILY_COUNT] = {FOR_EACH_FAMILY(LIST_FAMILY)};

int family_index(const struct cut_family *family) {
    int index = 0;
    while (index < FAMILY_COUNT - 1 && CUT_FAMILIES[index] != family)
        index++;
    return index;
}

#define NEARLY_TIGHT 0.25 /* a comb's slack, in routes, that reshaping often makes up */

void pool_add(struct cut_pool *pool, struct cut *cut) {
    struct cut **place = &pool->cuts[cut->hash % (uint64_t)pool->size];
    if (*place == cut || cut->family->is_sparse || !formulation_admits(pool->formulation, cut))
        return;
    store_hold(cut);
    cut_release(pool->store, *place);
    *place = cut;
}

/* In routes: each of their visits to a set crosses its border twice. */
static double violation_of(const struct cut *cut, struct support *support) {
    const struct touched_arc *touched = support->incidence.touched;
    double shortfall = cut->floor;
    for (int i = 0; i < cut->vertices; i++)
        shortfall -=
            cut_vertex_coefficient(cut, cut->members[i]) * support->y[cut->members[i].index];
    for (int k = incidence_touch(&support->incidence, cut) - 1; k >= 0; k--)
        shortfall -= support->arcs[touched[k].arc].x *
                     mark_coefficient(cut->family, touched[k].tail, touched[k].head);
    return has_borders(cut) ? shortfall / 2 : shortfall;
}

/* Hands the separator the violated cuts. Lists up to `most` cuts with teeth that are nearly tight,
 * and returns how many. */
static int pool_search(const struct cut_pool *pool, struct support *support,
                       struct separator *separator, struct cut **nearly_tight, int most) {
    int seen = 0;
    for (int i = 0; i < pool->size; i++) {
        struct cut *cut = pool->cuts[i];
        if (!cut)
            continue;
        double violation = violation_of(cut, support);
        if (violation > LEAST_VIOLATION) {
            store_hold(cut);
            separator_add(separator, cut, violation);
        } else if (cut->teeth > 0 && violation > -NEARLY_TIGHT) {
            /* Each has the same chance of a place. */
            int place = seen < most ? seen : random_below(&separator->random, seen + 1);
            if (place < most)
                nearly_tight[place] = cut;
            seen++;
        }
    }
    separator->work += pool->size;
    return int_min(seen, most);
}

enum { RESHAPED_PER_CONTRACTION = 16 };

static struct separator *separator_of(struct round *round, int worker) {
    const struct separator *lead = round->lead;
    if (worker > 0 && !round->helpers[worker] && budget_is_ample(lead->limits->budget))
        round->helpers[worker] = separator_create(lead->form, lead->formulation, round->support,
                                                  lead->store, lead->limits);
    return worker > 0 ? round->helpers[worker] : round->lead;
}

static void join_search(void *context, int worker) {
    struct round *round = context;
    struct separator *separator = separator_of(round, worker);
    if (!separator)
        return;
    separator->counter = &round->counter;
    separator->items_passed = 0;
    separator->random.state = round->counter.seed;
    round->search(round, separator);
    separator->counter = NULL;
}

static void take_over(struct separator *lead, struct separator *helper) {
    for (int i = 0; i < helper->found_count; i++)
        separator_add(lead, helper->found[i].cut, helper->found[i].violation);
    lead->work += helper->work + helper->graph.network.work;
    helper->work = helper->graph.network.work = helper->found_count = 0;
}

void round_search(struct round *round,
                  void (*search)(struct round *round, struct separator *separator)) {
    struct separator *lead = round->lead;
    if (lead->found_count >= round->enough)
        return;
    round->search = search;
    round->found = lead->found_count;
    if (!round->helpers) {
        search(round, lead);
        return;
    }
    round->counter.taken = 0;
    round->counter.seed = random_next(&lead->random);
    team_run_urgent(round->team, join_search, round);
    for (int worker = 1; worker < team_size(round->team); worker++)
        if (round->helpers[worker])
            take_over(lead, round->helpers[worker]);
}

static void separate_families(struct round *round, bool are_sparse) {
    const struct formulation *formulation = round->lead->formulation;
    unsigned wanted = formulation->needs | (formulation->is_for_paths ? VALID_IN_DUAL_BOUND : 0U);
    for (int i = 0; i < FAMILY_COUNT; i++) {
        const struct cut_family *family = CUT_FAMILIES[i];
        if (family->separate && family->is_sparse == are_sparse &&
            (wanted & ~family->validity) == 0)
            family->separate(round);
    }
}

void round_separate(struct round *round, const struct cut_pool *pool) {
    separate_families(round, true);
    if (round->lead->found_count < round->enough)
        round->nearly_tight_count =
            pool_search(pool, round->support, round->lead, round->nearly_tight,
                        int_min(RESHAPED_PER_CONTRACTION * round->contractions, MOST_NEARLY_TIGHT));
    separate_families(round, false);
}
