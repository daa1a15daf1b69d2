/* Opens the blocks of depots and cores, and adds steps to them. */
#include "proof/scope.h"

#include "base/sort.h"

/* With its vertices' numbers still to be set. */
static struct proof_scope *create_scope(struct proof_log *log, struct subproblem *subproblem) {
    struct proof_scope *scope;
    int n = subproblem->form->n;
    if (!ALLOCATE(&subproblem->arena, scope, 1) ||
        !ALLOCATE(&subproblem->arena, scope->number, n) ||
        !ALLOCATE(&subproblem->arena, scope->by_number, n))
        return NULL;
    scope->log = log;
    scope->subproblem = subproblem;
    scope->offset = subproblem->form->offset;
    scope->ceiling = subproblem->form->ceiling + scope->offset;
    return subproblem->proof = scope;
}

static bool sort_by_number(struct proof_scope *scope, struct arena *arena) {
    int n = scope->subproblem->form->n;
    struct ranked *ranks;
    if (!ALLOCATE(arena, ranks, n))
        return false;
    for (int v = 0; v < n; v++)
        ranks[v] = (struct ranked){scope->number[v], v};
    sort_ranked(ranks, n);
    for (int i = 0; i < n; i++)
        scope->by_number[i] = (int)ranks[i].item;
    arena_free(arena, ranks);
    return true;
}

/* Steps hold only up to the cutoff. */
static cost_t proved_bound(const struct proof_scope *scope, cost_t bound) {
    bound = cost_min(bound, subproblem_cutoff(scope->subproblem)) + scope->offset;
    return bound >= scope->ceiling ? COST_INF : bound;
}

static void write_shift(struct proof_text *text, const struct form *form) {
    proof_words(text, "shift");
    for (enum arc_kind kind = 0; kind < ARC_KINDS; kind++)
        proof_number(text, form->shift[kind]);
}

static void enter_side(struct proof_scope *scope, struct cluster_pair pair) {
    const struct form *form = scope->subproblem->form;
    int before = proof_slot(scope, form_slot_of_cluster(form, pair.before)),
        after = proof_slot(scope, form_slot_of_cluster(form, pair.after));
    struct proof_text text;
    proof_text_open(&text);
    proof_words(&text, "branch order");
    proof_number(&text, int_min(before, after));
    proof_number(&text, int_max(before, after));
    struct proof_record head = {.id = proof_id(scope->block, proof_text_hash(&text)),
                                .block = scope->block,
                                .kind = RECORD_BRANCH};
    scope->block = block_within(proof_log_add(scope->log, head, &text), before > after);
}

/* The checker needs no step for a form with fewer than two vertices. */
bool proof_open_depot(struct proof_log *log, struct subproblem *subproblem,
                      const struct cluster_pair *pairs, int pair_count) {
    const struct form *form = subproblem->form;
    struct proof_scope *scope = create_scope(log, subproblem);
    if (!scope)
        return false;
    for (int v = 0; v < form->n; v++)
        scope->number[v] = form->original[v] != NONE || v == 0
                               ? form->original[v] + 1
                               : form->problem->n + 1 + v - form->first_edge_vertex;
    struct proof_text text;
    proof_text_open(&text);
    proof_words(&text, "depot");
    proof_number(&text, scope->number[0]);
    write_shift(&text, form);
    struct proof_record head = {.id = depot_record(form->original[0]),
                                .kind = RECORD_SUBPROBLEM,
                                .bound = form->length < 2 ? COST_INF : form->offset};
    scope->form_id = proof_log_add(log, head, &text);
    scope->block = block_within(scope->form_id, 0);
    for (int i = 0; i < pair_count && form->length > 0; i++)
        enter_side(scope, pairs[i]);
    return sort_by_number(scope, &subproblem->arena);
}

static void write_matrix(struct proof_text *text, const struct proof_scope *core) {
    const struct form *form = core->subproblem->form;
    proof_words(text, "(");
    for (int i = 0; i < form->n; i++) {
        proof_words(text, "\n");
        for (int j = 0; j < form->n; j++) {
            int u = core->by_number[i], v = core->by_number[j];
            cost_t cost = problem_arc(form->problem, form->original[u], form->original[v]);
            if (cost == COST_INF || form->slot_of[u] == form->slot_of[v])
                proof_words(text, "-");
            else
                proof_number(text, cost);
        }
    }
    proof_words(text, ")");
}

static void define_core(const struct proof_scope *whole, struct proof_scope *core) {
    struct proof_text text;
    proof_text_open(&text);
    proof_words(&text, "(");
    for (int slot = 0; slot < core->subproblem->form->slots; slot++)
        proof_number(&text, proof_slot(core, slot));
    proof_words(&text, ") ( )");
    write_matrix(&text, core);
    write_shift(&text, core->subproblem->form);
    core->form_id = proof_id(whole->form_id, proof_text_hash(&text));
    proof_add_definition(whole, core->form_id, &text);
}

bool proof_open_core(const struct proof_scope *whole, struct subproblem *core) {
    struct proof_scope *scope = create_scope(whole->log, core);
    if (!scope)
        return false;
    scope->offset += whole->offset;
    scope->ceiling = cost_min(scope->ceiling + whole->offset, whole->ceiling);
    for (int v = 0; v < core->form->n; v++)
        scope->number[v] = whole->number[core->form->original[v]];
    if (!sort_by_number(scope, &core->arena))
        return false;
    define_core(whole, scope);
    struct proof_text text;
    proof_text_open(&text);
    proof_words(&text, "core");
    proof_reference(&text, scope->form_id);
    struct proof_record head = {.id = proof_id(whole->block, scope->form_id),
                                .block = whole->block,
                                .kind = RECORD_SUBPROBLEM,
                                .bound = proved_bound(scope, 0)};
    scope->block = block_within(proof_log_add(whole->log, head, &text), 0);
    return true;
}

void proof_set(struct proof_text *text, const struct proof_scope *scope, const uint16_t *marks,
               unsigned mask, unsigned value) {
    int first = NONE, last = NONE;
    proof_words(text, "(");
    for (int i = 0; i < scope->subproblem->form->n; i++) {
        int v = scope->by_number[i];
        if ((marks[v] & mask) != value)
            continue;
        if (first != NONE && scope->number[v] > last + 1)
            proof_range(text, first, last);
        if (first == NONE || scope->number[v] > last + 1)
            first = scope->number[v];
        last = scope->number[v];
    }
    if (first != NONE)
        proof_range(text, first, last);
    proof_words(text, ")");
}

bool proof_wants_bound(const struct proof_scope *scope, uint64_t block, cost_t bound) {
    return scope && proof_log_wants(scope->log, block, proved_bound(scope, bound));
}

void proof_add_bound(const struct proof_scope *scope, uint64_t block, cost_t bound,
                     struct proof_text *text) {
    struct proof_record head = {
        .block = block, .kind = RECORD_BOUND, .bound = proved_bound(scope, bound)};
    proof_log_add(scope->log, head, text);
}

void proof_add_inference(const struct proof_scope *scope, uint64_t block, struct proof_text *text) {
    proof_log_add(scope->log, (struct proof_record){.block = block, .kind = RECORD_INFERENCE},
                  text);
}

uint64_t proof_add_branch(const struct proof_scope *scope, uint64_t block,
                          struct proof_text *text) {
    return proof_log_add(scope->log, (struct proof_record){.block = block, .kind = RECORD_BRANCH},
                         text);
}

void proof_add_definition(const struct proof_scope *scope, uint64_t id, struct proof_text *text) {
    proof_log_add(scope->log, (struct proof_record){.id = id, .kind = RECORD_DEFINITION}, text);
}
