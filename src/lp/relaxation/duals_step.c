/* The checker has one directed model, and each cut in its plain form. A row of the LP may differ
 * from its cut by degree rows and cluster rows, so those get its multiplier too. An edge's two arcs
 * then have the edge's reduced cost. */
#include "lp/relaxation/duals_step.h"

#include "lp/relaxation/relaxation.h"

void write_cut(struct proof_text *text, const struct relaxation *relaxation,
               const struct cut *cut) {
    const struct proof_scope *scope = relaxation->subproblem->proof;
    struct proof_record head = {.id = proof_id(scope->form_id, cut->hash), .kind = RECORD_CUT};
    if (!proof_log_has(scope->log, head.id)) {
        struct proof_text description;
        proof_text_open(&description);
        cut_expand(cut, relaxation->form, relaxation->draft);
        cut->family->describe(&description, scope, relaxation->draft);
        proof_log_add(scope->log, head, &description);
    }
    proof_reference(text, head.id);
}

/* A list with no entry is left out. */
struct list {
    struct proof_text *text;
    const char *name;
    bool is_open;
};

static void begin_entry(struct list *list) {
    if (!list->is_open) {
        proof_words(list->text, list->name);
        proof_words(list->text, "(");
    }
    list->is_open = true;
}

static void add_entry(struct list *list, int vertex, cost_t multiplier) {
    if (multiplier == 0)
        return;
    begin_entry(list);
    proof_number(list->text, vertex);
    proof_number(list->text, multiplier);
}

static void close_list(const struct list *list) {
    if (list->is_open)
        proof_words(list->text, ")");
}

void write_degree_multipliers(struct proof_text *text, const struct proof_scope *scope,
                              const cost_t *leave, const cost_t *enter) {
    struct list lists[] = {{text, "degree", false}, {text, "leave", false}, {text, "enter", false}};
    for (int i = 0; i < COUNT_OF(lists); i++) {
        for (int v = 0; v < scope->subproblem->form->n; v++)
            if ((leave[v] == enter[v]) == (i == 0))
                add_entry(&lists[i], scope->number[v], i == 2 ? enter[v] : leave[v]);
        close_list(&lists[i]);
    }
}

void write_plain_duals(struct proof_text *text, const struct proof_scope *scope, cost_t unit,
                       const cost_t *leave, const cost_t *enter, const cost_t *visits) {
    const struct form *form = scope->subproblem->form;
    struct list list = {text, "visits", false};
    proof_words(text, "duals");
    proof_number(text, unit);
    write_degree_multipliers(text, scope, leave, enter);
    for (int c = 0; c < form->cluster_count; c++)
        add_entry(&list, proof_slot(scope, form->clusters[c].first_slot), visits[c]);
    close_list(&list);
}

void write_cut_multipliers(struct proof_text *text, const struct relaxation *relaxation) {
    const cost_t *multiplier = relaxation->certificate.multiplier + relaxation->base_rows;
    struct list list = {text, "cuts", false};
    for (int i = 0; i < relaxation->cut_count; i++) {
        if (multiplier[i] == 0)
            continue;
        begin_entry(&list);
        write_cut(text, relaxation, relaxation->cuts[i].cut);
        proof_number(text, multiplier[i]);
    }
    close_list(&list);
}

/* `on_vertex` gets what the cuts take off each vertex's reduced cost. */
static void find_plain_multipliers(const struct relaxation *relaxation, cost_t *leave,
                                   cost_t *enter, cost_t *on_vertex) {
    const cost_t *multiplier = relaxation->certificate.multiplier;
    for (int v = 0; v < relaxation->form->n; v++) {
        leave[v] = multiplier[v];
        enter[v] = multiplier[relaxation_head_row(relaxation, v)];
    }
    for (int i = 0; i < relaxation->cut_count; i++) {
        const struct cut_row *row = &relaxation->cuts[i];
        cost_t own = multiplier[relaxation->base_rows + i];
        for (int k = 0; k < row->cut->vertices && own != 0; k++) {
            struct member member = row->cut->members[k];
            leave[member.index] -= own * row_shift(row->cut, row->form, member.mark, false);
            enter[member.index] -= own * row_shift(row->cut, row->form, member.mark, true);
            on_vertex[member.index] += own * cut_vertex_coefficient(row->cut, member);
        }
    }
}

/* A cluster's multiplier is whatever gives its vertices the reduced costs that they have in the LP.
 */
static void write_duals(struct proof_text *text, const struct relaxation *relaxation) {
    const struct proof_scope *scope = relaxation->subproblem->proof;
    const struct form *form = relaxation->form;
    cost_t *leave, *enter, *on_vertex;
    if (!ALLOCATE(&text->arena, leave, form->n) || !ALLOCATE(&text->arena, enter, form->n) ||
        !ALLOCATE(&text->arena, on_vertex, form->n))
        return;
    find_plain_multipliers(relaxation, leave, enter, on_vertex);
    proof_words(text, "duals");
    proof_number(text, relaxation->certificate.unit);
    write_degree_multipliers(text, scope, leave, enter);
    struct list visits = {text, "visits", false};
    for (int c = 0; c < form->cluster_count; c++) {
        const struct cluster *cluster = &form->clusters[c];
        int v = form->first_vertex[cluster->first_slot];
        if (form->first_vertex[cluster->first_slot + cluster->slots] > v + 1)
            add_entry(&visits, scope->number[v],
                      leave[v] + enter[v] - on_vertex[v] - relaxation->certificate.reduced[v]);
    }
    close_list(&visits);
    write_cut_multipliers(text, relaxation);
}

void log_certified_bound(const struct relaxation *relaxation, cost_t bound) {
    const struct proof_scope *scope = relaxation->subproblem->proof;
    struct proof_text text;
    if (!proof_wants_bound(scope, relaxation->proof_block, bound))
        return;
    proof_text_open(&text);
    write_duals(&text, relaxation);
    proof_add_bound(scope, relaxation->proof_block, bound, &text);
}

void log_certified_fixing(const struct relaxation *relaxation) {
    struct proof_text text;
    if (!relaxation->subproblem->proof)
        return;
    proof_text_open(&text);
    write_duals(&text, relaxation);
    proof_add_inference(relaxation->subproblem->proof, relaxation->proof_block, &text);
}
