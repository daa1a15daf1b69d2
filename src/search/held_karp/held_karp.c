/* Expands one layer of states into the next, on all threads. */
#include "search/held_karp/workers.h"

#include <math.h>

#define PARTITION_WORK 2e5    /* at least, if there are many for balance */
#define PARALLEL_WORK 3e5     /* a lighter layer is not worth waking the team for */
#define PARTITION_LABELS 8e3  /* so that a partition stays in the second-level cache */
#define LONGEST_PARTITION 1e7 /* since a stop waits for it */
#define LAYER_WORK 3000
#define NO_STEP UINT32_MAX

static struct worker *worker_create(struct dp *dp) {
    struct worker *worker = arena_owner(dp->arena.budget, sizeof *worker);
    if (!worker)
        return NULL;
    const struct form *form = &dp->transitions.form;
    struct arena *arena = &worker->arena;
    worker->dp = dp;
    expander_init(&worker->expander, arena, &dp->transitions);
    ALLOCATE(arena, worker->child, form->words);
    ALLOCATE(arena, worker->route, form->length);
    ALLOCATE(arena, worker->parent, form->n);
    ALLOCATE(arena, worker->step, form->n);

    ALLOCATE(arena, worker->label_at, form->n);
    ALLOCATE(arena, worker->passing, form->n);
    ALLOCATE(arena, worker->lists[0], MOST_PARTITIONS);
    ALLOCATE(arena, worker->lists[1], MOST_PARTITIONS);
    return arena_owner_checked(worker);
}

struct dp *dp_create(struct subproblem *subproblem, struct completion_bounds bounds,
                     bool is_backward) {
    struct dp *dp = arena_owner(subproblem->limits->budget, sizeof *dp);
    if (!dp)
        return NULL;
    dp->back_pointers.arena.budget = subproblem->limits->budget;
    if (transitions_init(&dp->transitions, &dp->arena, subproblem, bounds, is_backward) &&
        ALLOCATE(&dp->arena, dp->workers, team_size(subproblem->team)) &&
        (dp->workers[0] = worker_create(dp)))
        return dp;
    dp_free(dp);
    return NULL;
}

static int team_of(const struct dp *dp) {
    return team_size(dp->transitions.subproblem->team);
}

void dp_free(struct dp *dp) {
    if (!dp)
        return;
    for (int w = 0; dp->workers && w < team_of(dp); w++)
        arena_owner_free(dp->workers[w]);
    transitions_release(&dp->transitions);
    arena_release(&dp->back_pointers.arena);
    arena_owner_free(dp->perimeter);
    arena_owner_free(dp);
}

/* A vertex comes twice only where finishing a cluster has merged several states. */
static inline void take_label(struct worker *worker, struct label label) {
    const struct transitions *transitions = &worker->dp->transitions;
    struct sparse_costs *labels = &worker->expander.labels;
    int at = labels->count;
    if (transitions->form.has_optional) {
        int known = worker->label_at[label.vertex];
        if (known < labels->count && labels->index[known] == label.vertex) {
            if (labels->value[known] <= label.cost)
                return;
            at = known;
        }
        worker->label_at[label.vertex] = at;
    }
    labels->count += at == labels->count;
    labels->index[at] = label.vertex;
    labels->value[at] = label.cost;
    worker->parent[at] = label.parent;
    worker->step[at] = NO_STEP;
}

static void gather_labels(struct worker *worker, int head) {
    struct dp *dp = worker->dp;
    int words = dp->transitions.form.words;
    worker->expander.labels.count = 0;
    for (int at = head; at >= 0; at = worker->grouping.siblings[at].next) {
        struct record *record = worker->grouping.siblings[at].record;
        const struct label *labels = record_labels(record, words);
        worker->read += record->count;
        for (uint32_t i = 0; i < record->count; i++)
            if (labels[i].bucket < threshold_bucket(dp->threshold) ||
                tie_broken_rank(labels[i].bucket, record->hash, labels[i].vertex) < dp->threshold)
                take_label(worker, labels[i]);
    }
}

static inline uint32_t step_of(struct worker *worker, int label) {
    if (worker->step[label] == NO_STEP)
        worker->step[label] =
            back_pointers_add(&worker->dp->back_pointers.layers[worker->dp->depth], &worker->claim,
                              worker->parent[label], worker->expander.labels.index[label]);
    return worker->step[label];
}

static bool store_children(struct worker *worker, uint64_t hash, const int *passing, int count) {
    const struct dp *dp = worker->dp;
    const struct sparse_costs *children = &worker->expander.children;
    int words = dp->transitions.form.words;
    int partition = partition_of(hash, dp->next_partitions);
    struct record *record = list_append(&worker->lists[(dp->depth + 1) % 2][partition],
                                        &worker->pool, &worker->arena, words, count);
    if (!record)
        return false;
    record->hash = (uint32_t)hash;
    bits_copy(record->state, worker->child, words);
    struct label *labels = record_labels(record, words);
    for (int i = 0; i < count; i++) {
        int k = passing[i];
        labels[i] =
            (struct label){children->value[k], step_of(worker, children->source[k]),
                           (uint16_t)children->index[k], (uint16_t)worker->expander.ranks[k]};
    }
    return true;
}

/* Children `first` up to `end` share a slot. Their ranks become buckets. */
static bool push_children(struct worker *worker, const word_t *state, int first, int end) {
    struct expander *expander = &worker->expander;
    const struct transitions *transitions = expander->transitions;
    int slot = transitions->form.slot_of[expander->children.index[first]], count = 0;
    bits_copy(worker->child, state, transitions->form.words);
    state_visit(&transitions->form, worker->child, slot);
    uint64_t hash = hash_words(worker->child, transitions->form.words);
    bool has_others = expander->others.count > 0;
    cost_t completion = has_others ? bound_by_others(expander, worker->child, first) : 0;
    for (int k = first; k < end; k++) {
        if (has_others && !child_survives(expander, k, completion))
            continue;
        int bucket = bucket_of(expander->ranks[k] - transitions->base);
        expander->ranks[k] = bucket;
        histogram_add(&worker->histogram, bucket, 1);
        worker->passing[count] = k;
        count += bucket < threshold_bucket(worker->threshold) ||
                 tie_broken_rank(bucket, (uint32_t)hash, expander->children.index[k]) <
                     worker->threshold;
    }
    worker->stored += count;
    worker->passed += count;
    expander->work += 40 + 10.0 * count;
    for (int done = 0, most = record_capacity(transitions->form.words); done < count; done += most)
        if (!store_children(worker, hash, worker->passing + done, int_min(most, count - done)))
            return false;
    return true;
}

static void close_routes(struct worker *worker) {
    const struct dp *dp = worker->dp;
    const struct form *form = &dp->transitions.form;
    const struct sparse_costs *labels = &worker->expander.labels;
    int *route = worker->route;
    for (int i = 0; i < labels->count; i++) {
        cost_t cost = cost_add(labels->value[i], form_arc_cost(form, labels->index[i], 0));
        if (cost >= subproblem_cutoff(dp->transitions.subproblem))
            continue;
        back_pointers_follow(&dp->back_pointers, dp->depth - 1, worker->parent[i], route);
        route[dp->depth] = labels->index[i];
        for (int a = 1, b = dp->depth; form->is_backward && a < b; a++, b--) {
            int vertex = route[a];
            route[a] = route[b];
            route[b] = vertex;
        }
        subproblem_close_leaf(dp->transitions.subproblem, route, cost);
    }
}

/* States come in random order, so a worker's share of the next layer follows the share of this one
 * that it has read. Lowering its threshold early keeps it from storing what would be cut. */
static void pace(struct worker *worker) {
    const struct dp *dp = worker->dp;
    double allowance = fmin(dp->width, dp->width * (0.02 + 1.1 * worker->read / dp->labels) + 2000);
    if (worker->passed > 1.1 * allowance + 16)
        worker->passed = histogram_narrow(&worker->histogram, &worker->threshold, allowance);
}

static cost_t rank_limit(const struct worker *worker) {
    int beyond = int_min(threshold_bucket(worker->threshold) + 1, BUCKETS);
    return worker->dp->transitions.base + bucket_floor(beyond);
}

static void list_in_layer_table(const struct expander *expander, struct layer_table *table,
                                uint64_t hash) {
    const struct transitions *transitions = expander->transitions;
    uint64_t at = layer_table_first_cell(table, hash);
    for (int i = 0; i < expander->labels.count; i++) {
        int v = expander->labels.index[i];
        cost_t reduced_cost =
            balanced_rank(transitions, v, expander->label_bounds[i]) - transitions->base;
        at = layer_table_add(table, at, layer_table_entry(hash, v, bucket_of(reduced_cost)));
    }
}

static bool work_on_state(struct worker *worker, const word_t *state) {
    struct dp *dp = worker->dp;
    struct expander *expander = &worker->expander;
    struct layer_table *table = dp->perimeter ? &dp->perimeter->tables[dp->depth] : NULL;
    uint64_t hash = table ? hash_words(state, dp->transitions.form.words) : 0;
    bool is_last = dp->depth == dp->transitions.form.length - 1;
    if (table)
        __builtin_prefetch(table->cells + layer_table_first_cell(table, hash), 1);
    worker->states++;
    expander->children.count = 0;
    if (is_last)
        close_routes(worker);
    else
        expand(expander, state, dp->depth, rank_limit(worker));
    if (table && is_last)
        bound_labels(expander, state);
    if (table)
        list_in_layer_table(expander, table, hash);
    for (int first = 0, end; first < expander->children.count; first = end)
        if (!push_children(worker, state, first, end = children_end(expander, first)))
            return false;
    pace(worker);
    return true;
}

static bool work_on_partition(struct worker *worker, int partition, struct worker *const *writers,
                              int writer_count) {
    struct dp *dp = worker->dp;
    struct grouping *grouping = &worker->grouping;
    size_t records = 0;
    for (int w = 0; w < writer_count; w++)
        records += writers[w]->lists[dp->depth % 2][partition].records;
    if (!grouping_reset(grouping, &worker->arena, records))
        return false;
    for (int w = 0; w < writer_count; w++)
        grouping_add(grouping, &writers[w]->lists[dp->depth % 2][partition],
                     dp->transitions.form.words);
    worker->expander.work += 30.0 * (double)records;
    for (int i = 0; i < grouping->state_count; i++) {
        gather_labels(worker, grouping->heads[i]);
        const word_t *state = grouping->siblings[grouping->heads[i]].record->state;
        if (worker->expander.labels.count > 0 && !work_on_state(worker, state))
            return false;
    }
    for (int w = 0; w < writer_count; w++)
        list_recycle(&writers[w]->lists[dp->depth % 2][partition], &worker->pool);
    return true;
}

int worker_count(const struct dp *dp) {
    int count = 1;
    while (count < team_of(dp) && dp->workers[count])
        count++;
    return count;
}

/* A partition is always finished, so a layer can stop, be saved, and go on. */
static void work_on_layer(void *context, int index) {
    struct dp *dp = context;
    const struct subproblem *subproblem = dp->transitions.subproblem;
    int writers = worker_count(dp);
    for (int partition;
         index < writers && !dp->is_abandoned &&
         (partition = atomic_fetch_add(&dp->partitions_taken, 1)) < dp->partitions;) {
        if (!work_on_partition(dp->workers[index], partition, dp->workers, writers))
            dp->is_abandoned = true;
        if (partition + 1 < dp->partitions &&
            (subproblem_is_over(subproblem) || pause_is_due(subproblem->pause)))
            return;
        team_help(subproblem->team);
    }
}

static bool open_layer_table(struct dp *dp) {
    struct layer_table *table = &dp->perimeter->tables[dp->depth];
    table->size = (uint64_t)(2 * dp->labels) + 2;
    table->threshold = bucket_of(dp->reduced_limit);
    return table->size <= UINT32_MAX && ALLOCATE(&dp->perimeter->arena, table->cells, table->size);
}

static void clear_tallies(struct worker *worker) {
    histogram_clear(&worker->histogram);
    worker->read = worker->stored = worker->passed = worker->expander.work = 0;
    worker->states = 0;
}

/* The most that the perimeter adds to a rank in the next layer. */
static cost_t far_limit(const struct dp *dp) {
    const struct perimeter *perimeter = dp->transitions.bounds.perimeter;
    return perimeter ? perimeter_reduced_cost(
                           perimeter,
                           perimeter->tables[dp->transitions.form.length - 1 - dp->depth].threshold)
                     : 0;
}

/* To keep a higher reduced cost than an earlier layer could would raise neither the bound nor the
 * perimeter.
 */
static int first_threshold(const struct dp *dp) {
    return dp->transitions.bounds.is_balanced && !dp->transitions.bounds.seeks_routes
               ? (bucket_of(dp->reduced_limit + far_limit(dp)) + 1) << TIE_BITS
               : NO_THRESHOLD;
}

void prepare_workers(struct dp *dp, bool is_parallel) {
    for (int w = 1; is_parallel && w < team_of(dp); w++)
        if (!dp->workers[w] && !(dp->workers[w] = worker_create(dp)))
            break;
    for (int w = 0; w < team_of(dp) && dp->workers[w]; w++) {
        struct worker *worker = dp->workers[w];
        clear_tallies(worker);
        worker->threshold = first_threshold(dp);
        worker->claim = (struct pointer_block){0};
        worker->expander.order = dp->order;
    }
    dp->partitions_taken = 0;
}

static bool open_layer(struct dp *dp, bool is_parallel) {
    double expected = fmin(dp->width, dp->labels * dp->trend.growth);
    double for_balance =
        fmin(expected * dp->trend.work_per_label / PARTITION_WORK, 16.0 * team_of(dp));
    double for_polls = expected * dp->trend.work_per_label / LONGEST_PARTITION;
    prepare_workers(dp, is_parallel);
    dp->next_partitions = (int)fmin(
        1 + fmax(expected / PARTITION_LABELS, fmax(for_balance, for_polls)), MOST_PARTITIONS);
    return back_pointers_open(&dp->back_pointers, dp->depth, (size_t)dp->labels, worker_count(dp),
                              dp->transitions.subproblem->limits) &&
           (!dp->perimeter || open_layer_table(dp));
}

struct worker *pool_tallies(struct dp *dp) {
    struct worker *sum = dp->workers[0];
    for (int w = 1; w < worker_count(dp); w++) {
        struct worker *worker = dp->workers[w];
        for (int bucket = worker->histogram.lowest; bucket <= worker->histogram.highest; bucket++)
            histogram_add(&sum->histogram, bucket, worker->histogram.count[bucket]);
        sum->threshold = int_min(sum->threshold, worker->threshold);
        sum->read += worker->read;
        sum->stored += worker->stored;
        sum->passed += worker->passed;
        sum->states += worker->states;
        sum->expander.work += worker->expander.work;
        clear_tallies(worker);
    }
    return sum;
}

/* Sets the threshold of the new layer. */
static struct worker *close_layer(struct dp *dp) {
    struct worker *sum = pool_tallies(dp);
    dp->is_layer_open = false;
    sum->passed = histogram_narrow(&sum->histogram, &sum->threshold, dp->width);
    dp->threshold = sum->threshold;
    if (dp->threshold < NO_THRESHOLD)
        dp->reduced_limit =
            cost_min(dp->reduced_limit,
                     cost_max(bucket_floor(threshold_bucket(dp->threshold)) - far_limit(dp), 0));
    dp->labels = sum->stored;
    dp->partitions = dp->next_partitions;
    return sum;
}

bool dp_start(struct dp *dp, double width, const struct form *order) {
    const struct form *form = &dp->transitions.form;
    struct worker *first = dp->workers[0];
    dp->width = width;
    dp->order = order ? order : form;
    dp->depth = 0;
    dp->trend = (struct trend){.growth = form->n, .work_per_label = 100};
    dp->lowest_threshold = dp->threshold = NO_THRESHOLD;
    dp->labels = dp->partitions = 1;
    dp->reduced_limit = COST_INF;
    struct record *depot =
        list_append(first->lists[0], &first->pool, &first->arena, form->words, 1);
    if (!depot)
        return false;
    bits_clear(depot->state, form->words);
    bits_add(depot->state, 0);
    *record_labels(depot, form->words) = (struct label){0};
    return back_pointers_reset(&dp->back_pointers, form->length);
}

bool dp_keep_perimeter(struct dp *dp) {
    dp->perimeter = arena_owner(dp->arena.budget, sizeof *dp->perimeter);
    if (!dp->perimeter ||
        !ALLOCATE(&dp->perimeter->arena, dp->perimeter->tables, dp->transitions.form.length))
        return false;
    dp->perimeter->prices = dp->transitions.bounds.dual->fingerprint;
    dp->perimeter->is_backward = dp->transitions.form.is_backward;
    dp->perimeter->base = dp->transitions.base - dual_total(dp->transitions.bounds.dual);
    return true;
}

static cost_t bound_of(const struct transitions *transitions, int bucket) {
    return bucket == BUCKETS
               ? COST_INF
               : cost_ceil(transitions->base + bucket_floor(bucket), transitions->unit);
}

/* Every better route runs through the new layer, or through a label that a threshold turned away.
 */
static void report_layer(struct dp *dp, const struct worker *sum) {
    const struct transitions *transitions = &dp->transitions;
    bool is_neighbourhood = dp->order != &transitions->form;
    int bucket = int_min(threshold_bucket(dp->lowest_threshold), sum->histogram.lowest);
    if (is_neighbourhood)
        return;
    cost_t bound = bound_of(transitions, bucket);
    log_sweep(transitions->subproblem, transitions->bounds, transitions->form.is_backward, bound);
    subproblem_raise(transitions->subproblem, bound, "dp");
    subproblem_report(transitions->subproblem, "dp", sum->states, (uint64_t)sum->passed,
                      (dp->depth + 1.0) / transitions->form.length);
}

work_t dp_next_work(const struct dp *dp) {
    return dp->labels * dp->trend.work_per_label;
}

static work_t run_layer(struct dp *dp) {
    struct subproblem *subproblem = dp->transitions.subproblem;
    double labels = dp->labels;
    bool is_parallel = dp->partitions > 1 && dp_next_work(dp) > PARALLEL_WORK;
    if (!dp->is_layer_open && !(dp->is_layer_open = open_layer(dp, is_parallel))) {
        dp->is_abandoned = !limits_reached(subproblem->limits);
        return 0;
    }
    team_run_if(is_parallel, subproblem->team, work_on_layer, dp);
    if (dp->is_abandoned || dp->partitions_taken < dp->partitions)
        return 0;
    const struct worker *sum = close_layer(dp);
    dp->lowest_threshold = int_min(dp->lowest_threshold, dp->threshold);
    dp->trend =
        (struct trend){1.2 * dp->labels / (labels + 1) + 0.3, sum->expander.work / (labels + 1)};
    report_layer(dp, sum);
    dp->depth++;
    return sum->expander.work + LAYER_WORK;
}

/* A matrix of costs pays once they have taken as long one by one. */
static void tabulate_if_due(struct dp *dp) {
    double n = dp->transitions.form.n;
    if (dp->transitions.costs.size == 0 && dp->spent + dp_next_work(dp) > PRICE_WORK * n * n &&
        3 * sizeof(cost_t) * n * n < (double)budget_left(dp->arena.budget) &&
        transitions_tabulate(&dp->transitions, &dp->arena))
        dp->trend.work_per_label *= LANE_WORK / PRICE_WORK;
}

struct dp_outcome dp_run(struct dp *dp, work_t work) {
    const struct subproblem *subproblem = dp->transitions.subproblem;
    struct dp_outcome outcome = {.state = DP_PAUSED};
    while (dp->depth < subproblem->form->length && !dp->is_abandoned) {
        if (subproblem_is_over(subproblem) ||
            (outcome.work > 0 && !dp->is_layer_open &&
             (outcome.work + dp_next_work(dp) > work || subproblem_must_yield(subproblem))))
            return outcome;
        pause_if_due(subproblem->pause);
        tabulate_if_due(dp);
        work_t of_layer = run_layer(dp);
        outcome.work += of_layer;
        dp->spent += of_layer;
    }
    arena_reset(&dp->back_pointers.arena);
    outcome.state = dp->is_abandoned ? DP_FAILED : DP_FINISHED;
    outcome.bound =
        dp->is_abandoned ? 0 : bound_of(&dp->transitions, threshold_bucket(dp->lowest_threshold));
    return outcome;
}

/* The unused ends of the workers' blocks look like the depot. */
int dp_sample(const struct dp *dp, struct random *random, int *route) {
    const struct pointer_layer *layer = &dp->back_pointers.layers[dp->depth - 1];
    for (int attempt = 0; attempt < POINTER_BLOCK && layer->count > 0; attempt++) {
        uint32_t step = (uint32_t)(random_next(random) % layer->count);
        if (layer->vertex[step] != 0) {
            back_pointers_follow(&dp->back_pointers, dp->depth - 1, step, route);
            return dp->depth;
        }
    }
    return 0;
}

struct perimeter *dp_take_perimeter(struct dp *dp) {
    struct perimeter *perimeter = dp->perimeter;
    dp->perimeter = NULL;
    if (perimeter)
        log_pass(dp->transitions.subproblem, dp->transitions.bounds, perimeter);
    return perimeter;
}

double dp_bytes_per_width(const struct form *form, bool keeps_perimeter) {
    double layers = 2.0 * sizeof(word_t) * (double)record_words(form->words, 1), back_pointers = 40;
    return layers + back_pointers + (keeps_perimeter ? 4.0 * form->length : 0);
}
