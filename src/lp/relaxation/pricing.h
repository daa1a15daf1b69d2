/* The reduced costs of the arcs outside the LP, and what they rule out. */
#ifndef LP_RELAXATION_PRICING_H
#define LP_RELAXATION_PRICING_H

#include "lp/relaxation/relaxation.h"

/* Builds the certificate, prices all other arcs, raises `bound` and lists the wanted arcs. */
bool relaxation_certify(struct relaxation *relaxation);

/* At most an arc's reduced cost, and quick. */
static inline cost_t reduced_cost_floor(const struct relaxation *relaxation, int tail, int head) {
    const struct certificate *certificate = &relaxation->certificate;
    return form_cost(relaxation->form, tail, head) * certificate->unit - certificate->leave[tail] -
           certificate->enter[head] -
           cost_min(certificate->as_tail[tail], certificate->as_head[head]);
}

/* Word w of the set of heads that relaxation_allows. */
static inline word_t relaxation_heads(const struct relaxation *relaxation, int tail, int w) {
    const struct form *form = relaxation->form;
    word_t heads = ~form_removed_from(form, tail)[w];
    if (w == form->n >> 6)
        heads &= bit(form->n) - 1;
    if (relaxation->formulation.is_undirected && w <= tail >> 6)
        heads &= (w == tail >> 6 ? ~(bit(tail) - 1) : 0) | (w == 0 && relaxation->has_depot_arcs);
    return heads;
}

/* Removes from the form the arcs that the certificate rules out. It must be of an LP with no
 * branching decisions. */
void relaxation_remove_arcs(struct relaxation *relaxation);

/* Likewise the arcs that dominance rules out, within about so much work. Returns the work. */
work_t apply_dominance(struct subproblem *subproblem, int workers, work_t allowance);

/* Fixes the vertices, and with `fixes_arcs` the arcs, whose other value the certificate rules out.
 * A proof must already have the certificate. */
void relaxation_fix(struct relaxation *relaxation, bool fixes_arcs);

#endif
