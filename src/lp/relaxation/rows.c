/* Writes cuts into the LP, each in the sparsest of its equivalent forms. */
#include "lp/relaxation/relaxation.h"

static inline int entry_of(const struct cut *cut, enum row_form form, struct touched_arc arc) {
    return mark_coefficient(cut->family, arc.tail, arc.head) -
           row_shift(cut, form, arc.tail, false) - row_shift(cut, form, arc.head, true);
}

static void set_arc_entries(struct relaxation *relaxation, int index, int touched) {
    const struct cut_row *row = &relaxation->cuts[index];
    for (int k = 0; k < touched; k++) {
        struct touched_arc arc = relaxation->incidence.touched[k];
        int entry = entry_of(row->cut, row->form, arc);
        if (entry != 0)
            lp_set(relaxation->lp, relaxation->base_rows + index, relaxation->form->n + arc.arc,
                   entry);
    }
}

/* A failure here spoils the LP, so that its next solve reports it. */
static bool index_arcs(struct relaxation *relaxation, int from) {
    int n = relaxation->form->n;
    struct lp *lp = relaxation->lp;
    lp->arena.failed =
        lp->arena.failed || !incidence_build(&relaxation->incidence, &relaxation->arena, n,
                                             relaxation->arcs, from, lp->column_count - n);
    relaxation->is_incidence_fresh = from == 0;
    return !lp->arena.failed;
}

void relaxation_complete_columns(struct relaxation *relaxation) {
    int arcs = relaxation->lp->column_count - relaxation->form->n;
    if (relaxation->complete_arcs < arcs && index_arcs(relaxation, relaxation->complete_arcs))
        for (int i = 0; i < relaxation->cut_count; i++)
            set_arc_entries(relaxation, i,
                            incidence_touch(&relaxation->incidence, relaxation->cuts[i].cut));
    relaxation->complete_arcs = arcs;
}

static int vertex_entry(const struct cut *cut, enum row_form form, int member) {
    mark_t mark = cut->members[member].mark;
    return cut_vertex_coefficient(cut, cut->members[member]) + row_shift(cut, form, mark, false) +
           row_shift(cut, form, mark, true);
}

/* Returns how many y have entries, and with a row sets them. A cluster whose vertices would all
 * have the same entry gives a constant instead. */
static int set_vertex_entries(struct relaxation *relaxation, struct cut_row *cut_row, int row) {
    const struct form *form = relaxation->form;
    const struct cut *cut = cut_row->cut;
    int count = 0;
    cut_row->constant = 0;
    for (int i = 0, run; i < cut->vertices; i += run) {
        int v = cut->members[i].index, entry = vertex_entry(cut, cut_row->form, i);
        const struct cluster *cluster = form_cluster(form, form->slot_of[v]);
        int first = form->first_vertex[cluster->first_slot],
            end = form->first_vertex[cluster->first_slot + cluster->slots];
        for (run = 1; v == first && i + run < cut->vertices && cut->members[i + run].index < end &&
                      vertex_entry(cut, cut_row->form, i + run) == entry;)
            run++;
        if (run == end - first) {
            cut_row->constant -= entry * cluster->visits;
            continue;
        }
        run = 1;
        count += entry != 0;
        if (entry != 0 && row != NONE)
            lp_set(relaxation->lp, row, v, entry);
    }
    return count;
}

static enum row_form sparsest_form(struct relaxation *relaxation, struct cut *cut, int touched) {
    enum row_form best = AS_CROSSINGS;
    int fewest = 0;
    for (enum row_form form = 0;
         form < (has_borders(cut) && cut->teeth == 0 ? AS_MIXED : ROW_FORMS); form++) {
        int entries =
            set_vertex_entries(relaxation, &(struct cut_row){.cut = cut, .form = form}, NONE);
        for (int k = 0; k < touched; k++)
            entries += entry_of(cut, form, relaxation->incidence.touched[k]) != 0;
        if (form == 0 || entries < fewest) {
            fewest = entries;
            best = form;
        }
    }
    relaxation->work += 5.0 * touched;
    return best;
}

int relaxation_add_cut(struct relaxation *relaxation, struct cut *cut, enum row_form form) {
    struct lp *lp = relaxation->lp;
    int row = lp->row_count, index = relaxation->cut_count;
    relaxation_complete_columns(relaxation);
    if (!formulation_admits(&relaxation->formulation, cut)) {
        limits_contradict(relaxation->subproblem->limits,
                          "a cut has reached an LP in which it does not hold");
        lp->arena.failed = true;
    }
    lp->arena.failed |= !RESERVE(&relaxation->arena, relaxation->cuts, index + 1);
    if (lp->arena.failed || !(relaxation->is_incidence_fresh || index_arcs(relaxation, 0)) ||
        !lp_add_row(lp, 0, 0)) {
        cut_release(relaxation->store, cut);
        return NONE;
    }
    int touched = incidence_touch(&relaxation->incidence, cut);
    if (form == SPARSEST)
        form = cut->family->is_sparse ? AS_CROSSINGS : sparsest_form(relaxation, cut, touched);
    relaxation->cuts[relaxation->cut_count++] = (struct cut_row){.cut = cut, .form = form};
    set_vertex_entries(relaxation, &relaxation->cuts[index], row);
    set_arc_entries(relaxation, index, touched);
    relaxation_decide(relaxation, true, row, UNDECIDED);
    return row;
}

struct bound_change relaxation_bounds(const struct relaxation *relaxation, bool is_row, int index,
                                      enum decision decision) {
    struct bound_change change = {is_row, index, decision == DECIDED_UP, decision != DECIDED_DOWN};
    const struct cut_row *row = is_row ? &relaxation->cuts[index - relaxation->base_rows] : NULL;
    if (row && !row->cut->family->is_binary) {
        /* No arc has a coefficient above 3. */
        int most = 3 * relaxation->form->length + 2;
        change.lower = row->constant + row->cut->floor + (decision == DECIDED_UP ? 2 : 0);
        change.upper = decision == DECIDED_DOWN ? change.lower : row->constant + most;
    }
    return change;
}

void relaxation_decide(struct relaxation *relaxation, bool is_row, int index,
                       enum decision decision) {
    if (is_row)
        relaxation->cuts[index - relaxation->base_rows].decision = decision;
    lp_change_bounds(relaxation->lp, relaxation_bounds(relaxation, is_row, index, decision));
}
