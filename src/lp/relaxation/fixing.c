/* Rules out arcs and vertices by their reduced costs. A route costs at least the certificate's
 * value plus the positive reduced costs of all that it uses, and plus the sizes of the negative
 * ones of all that it leaves out. */
#include "lp/relaxation/duals_step.h"
#include "lp/relaxation/pricing.h"
#include "lp/relaxation/relaxation.h"
#include "model/dominance.h"
#include "model/removal.h"

/* The two least reduced costs on one side of a vertex. */
struct cheapest {
    cost_t first, second;
};

/* How much more than the certificate's value a route may cost, and stay below the cutoff. */
static cost_t room_below(const struct relaxation *relaxation, cost_t cutoff) {
    const struct certificate *certificate = &relaxation->certificate;
    cutoff = cost_min(cost_max(cutoff, 0), relaxation->form->ceiling);
    return certificate->value <= HOPELESS
               ? COST_INF
               : cost_min((cutoff - 1) * certificate->unit - certificate->value, COST_INF);
}

/* What a route through this vertex pays beyond the certificate's value. */
static cost_t vertex_reduced_cost(const struct relaxation *relaxation, int vertex) {
    if (relaxation_avoids(relaxation, vertex))
        return COST_INF;
    bool is_free = relaxation->lp->columns[vertex].lower == 0;
    return is_free ? cost_max(relaxation->certificate.reduced[vertex], 0) : 0;
}

static void note_arc(struct cheapest *cheapest, cost_t reduced) {
    cheapest->second = cost_min(cheapest->second, cost_max(cheapest->first, reduced));
    cheapest->first = cost_min(cheapest->first, reduced);
}

/* The route goes on at each end of an arc, by another arc. */
static cost_t cheapest_other(const struct relaxation *relaxation, struct cheapest cheapest,
                             cost_t reduced) {
    if (relaxation->form->length < 3)
        return 0;
    return relaxation->formulation.is_undirected && reduced == cheapest.first ? cheapest.second
                                                                              : cheapest.first;
}

struct arc_pass {
    struct relaxation *relaxation;
    cost_t room;
    struct cheapest *out, *in; /* by vertex */
};

/* The first pass notes the cheapest arcs out of and into each vertex, and the second charges for
 * them. */
static void weigh_arcs_from(struct arc_pass *pass, int u, bool is_second) {
    struct relaxation *relaxation = pass->relaxation;
    cost_t room = pass->room - vertex_reduced_cost(relaxation, u);
    for (int w = 0; w < bits_words(relaxation->form->n); w++) {
        for (word_t rest = relaxation_heads(relaxation, u, w); rest; rest &= rest - 1) {
            int v = 64 * w + lowest_bit(rest);
            cost_t left = room - vertex_reduced_cost(relaxation, v),
                   reduced = reduced_cost_floor(relaxation, u, v);
            if (reduced <= left) {
                reduced = cost_max(certified_reduced_cost(relaxation, u, v), 0);
                relaxation->work += reduced_cost_work(&relaxation->certificate);
            }
            if (is_second)
                reduced =
                    cost_add(reduced, cost_add(cheapest_other(relaxation, pass->in[u], reduced),
                                               cheapest_other(relaxation, pass->out[v], reduced)));
            if (reduced > left) {
                (relaxation_is_edge(relaxation, u, v) ? form_remove_edge : form_remove_arc)(
                    relaxation->subproblem->form, u, v);
            } else if (!is_second) {
                note_arc(&pass->out[u], reduced);
                note_arc(&pass->in[v], reduced);
            }
            relaxation->work += 5;
        }
    }
}

void relaxation_remove_arcs(struct relaxation *relaxation) {
    struct arc_pass pass = {
        relaxation, .room = room_below(relaxation, subproblem_cutoff(relaxation->subproblem))};
    int n = relaxation->form->n;
    log_certified_fixing(relaxation);
    if (pass.room == COST_INF || !ALLOCATE(&relaxation->arena, pass.out, 2 * n))
        return;
    pass.in = relaxation->formulation.is_undirected ? pass.out : pass.out + n;
    for (int v = 0; v < 2 * n; v++)
        pass.out[v] = (struct cheapest){COST_INF, COST_INF};
    for (int step = 0;
         step < 2 * n && (step % 16 != 0 || !limits_reached(relaxation->subproblem->limits));
         step++)
        weigh_arcs_from(&pass, step % n, step >= n);
    arena_free(&relaxation->arena, pass.out);
}

struct dominate_step {
    struct proof_text text;
    const struct proof_scope *scope;
};

static void note_vertex(void *context, int vertex) {
    struct dominate_step *step = context;
    if (step->text.size == 0)
        proof_words(&step->text, "dominate (");
    proof_number(&step->text, step->scope->number[vertex]);
}

work_t apply_dominance(struct subproblem *subproblem, int workers, work_t allowance) {
    struct dominate_step step = {.scope = subproblem->proof};
    proof_text_open(&step.text);
    work_t work =
        remove_dominated_arcs(subproblem, workers, allowance,
                              (struct dominance_observer){step.scope ? note_vertex : NULL, &step});
    if (step.text.size > 0 || step.text.arena.failed) {
        proof_words(&step.text, ")");
        proof_add_inference(step.scope, step.scope->block, &step.text);
    }
    return work;
}

void relaxation_fix(struct relaxation *relaxation, bool fixes_arcs) {
    const struct lp *lp = relaxation->lp;
    cost_t room = cost_max(room_below(relaxation, subproblem_cutoff(relaxation->subproblem)), 0);
    for (int column = 0; column < (fixes_arcs ? lp->column_count : relaxation->form->n); column++) {
        cost_t reduced = relaxation->certificate.reduced[column];
        if (lp->columns[column].lower < lp->columns[column].upper && cost_abs(reduced) > room)
            relaxation_decide(relaxation, false, column, reduced > 0 ? DECIDED_DOWN : DECIDED_UP);
    }
}
