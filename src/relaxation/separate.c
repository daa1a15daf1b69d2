/* A round of separation: which kinds of cut it seeks, on which threads, and which it adds. */
#include "relaxation/relaxation.h"

enum {
    DENSE_PER_ROUND = 60, /* they are dense */
    GEOMETRIC_PER_ROUND = 150,
    VERTICES_PER_CUT = 8, /* of a round in the edge model */
    RESHAPED_PER_CONTRACTION = 16,
    MOST_RESHAPED = 256
};

struct round {
    struct relaxation *relaxation;
    const struct separation_limits *limits;
    struct cut *nearly_tight[MOST_RESHAPED];
    int nearly_tight_count;

    /* The search that is under way. */
    void (*search)(struct round *round, struct separator *separator);
    struct work_counter counter;
    atomic_int found;
};

static int cuts_per_round(const struct relaxation *relaxation) {
    if (relaxation->is_undirected)
        return int_max(DENSE_PER_ROUND, relaxation->form->n / VERTICES_PER_CUT);
    return relaxation->separator->is_geometric ? GEOMETRIC_PER_ROUND : DENSE_PER_ROUND;
}

static void attach_unused_vertices(struct relaxation *relaxation) {
    const struct lp *lp = relaxation->lp;
    struct support *support = &relaxation->support;
    int n = relaxation->form->n;
    for (int v = 0; v < n; v++)
        support->attachments[v].count = 0;
    for (int column = n; column < lp->column_count; column++) {
        struct weighted_arc arc = relaxation->arcs[column - n];
        bool has_tail = support->y[arc.tail] >= SUPPORT_FROM,
             has_head = support->y[arc.head] >= SUPPORT_FROM;
        struct attachment *attachment = &support->attachments[has_tail ? arc.head : arc.tail];
        if (has_tail != has_head && lp->columns[column].upper > 0)
            keep_least(attachment->to, &attachment->count, ATTACHMENTS,
                       (struct ranked){lp->columns[column].cost, has_tail ? arc.tail : arc.head});
    }
}

static void search_sets(struct separator *separator, bool splits_clusters) {
    (separator->is_undirected ? separate_subtours : separate_precedence)(separator,
                                                                         splits_clusters);
}

static void search_whole_clusters(struct round *round, struct separator *separator) {
    (void)round;
    search_sets(separator, false);
    separate_by_growth(separator);
}

static void search_split_clusters(struct round *round, struct separator *separator) {
    (void)round;
    search_sets(separator, true);
}

static void lengthen_tight_cuts(struct round *round, struct separator *separator) {
    const struct relaxation *relaxation = round->relaxation;
    int count = relaxation->cut_count, first = count ? random_below(&separator->random, count) : 0;
    for (int i = 0, tried = 0;
         i < count && tried < round->limits->extensions && round->found < DENSE_PER_ROUND; i++) {
        int cut = (first + i) % count, before = separator->found_count;
        if (relaxation->lp->rows[relaxation->base_rows + cut].position != AT_LOWER)
            continue;
        if (separator_takes_item(separator))
            separate_longer(separator, relaxation->cuts[cut].cut, relaxation->splits_clusters);
        round->found += separator->found_count - before;
        tried++;
    }
}

static void search_combs(struct round *round, struct separator *separator) {
    separate_combs(separator, round->limits->contractions, round->nearly_tight,
                   round->nearly_tight_count);
}

static struct separator *separator_of(struct relaxation *relaxation, int worker) {
    struct separator **helper = &relaxation->separators[worker];
    if (!*helper && (*helper = separator_create(relaxation->form, relaxation->store,
                                                relaxation->subproblem->limits))) {
        const struct separator *lead = relaxation->separator;
        (*helper)->is_undirected = lead->is_undirected;
        (*helper)->is_geometric = lead->is_geometric;
        (*helper)->is_for_paths = lead->is_for_paths;
        (*helper)->needs = lead->needs;
        (*helper)->support = &relaxation->support;
    }
    return *helper;
}

static void join_search(void *context, int worker) {
    struct round *round = context;
    struct separator *separator =
        worker == 0 ? round->relaxation->separator : separator_of(round->relaxation, worker);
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
    lead->work += helper->work + helper->network.work;
    helper->work = helper->network.work = helper->found_count = 0;
}

static void run(struct round *round,
                void (*search)(struct round *round, struct separator *separator)) {
    struct relaxation *relaxation = round->relaxation;
    struct separator *lead = relaxation->separator;
    round->search = search;
    round->found = lead->found_count;
    if (!relaxation->separators) {
        search(round, lead);
        return;
    }
    round->counter.taken = 0;
    round->counter.seed = random_next(&lead->random);
    team_share_job(relaxation->subproblem->team, join_search, round);
    for (int worker = 1; worker < team_size(relaxation->subproblem->team); worker++)
        if (relaxation->separators[worker])
            take_over(lead, relaxation->separators[worker]);
}

/* Cheap and sparse kinds first; the others only when those run thin. */
void relaxation_separate(struct relaxation *relaxation, const struct separation_limits *limits) {
    struct separator *separator = relaxation->separator;
    const struct form *form = relaxation->form;
    struct support *support = &relaxation->support;
    struct round round = {.relaxation = relaxation, .limits = limits};
    int enough = cuts_per_round(relaxation);
    if (!incidence_build(&support->incidence, &relaxation->arena, form->n, support->arcs, 0,
                         support->count))
        return;
    if (!separator->is_for_paths)
        separate_fans(separator);
    if (separator->found_count < enough)
        round.nearly_tight_count =
            pool_search(relaxation, round.nearly_tight,
                        int_min(RESHAPED_PER_CONTRACTION * limits->contractions, MOST_RESHAPED));
    attach_unused_vertices(relaxation);
    if (separator->found_count < enough)
        run(&round, search_whole_clusters);
    if (separator->found_count < enough && form->n > form->slots &&
        (relaxation->splits_clusters || relaxation->is_undirected))
        run(&round, search_split_clusters);
    if (separator->found_count < enough && form_is_ordered(form) && !relaxation->is_undirected)
        run(&round, lengthen_tight_cuts);
    if (separator->found_count < enough / 2 && !separator->is_for_paths)
        run(&round, search_combs);
}

void relaxation_add_best_cuts(struct relaxation *relaxation) {
    struct separator *separator = relaxation->separator;
    int count = RESERVE(&separator->arena, separator->ranked, separator->found_count)
                    ? separator->found_count
                    : 0;
    for (int i = 0; i < count; i++)
        separator->ranked[i] = (struct ranked){-separator->found[i].violation, i};
    sort_ranked(separator->ranked, count);
    for (int i = 0; i < int_min(count, cuts_per_round(relaxation)); i++) {
        struct found_cut *found = &separator->found[separator->ranked[i].item];
        relaxation_add_cut(relaxation, found->cut, SPARSEST);
        found->cut = NULL;
    }
    while (separator->found_count > 0)
        cut_release(relaxation->store, separator->found[--separator->found_count].cut);
}
