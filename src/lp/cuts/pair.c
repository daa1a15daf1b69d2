/* A route visits each slot at most once, so it uses at most one of the arcs from one slot to
 * another. In the edge model it has more than two vertices, so it uses at most one of the edges. */
#include "lp/cuts/cut.h"

#include "lp/cuts/family.h"
#include "proof/scope.h"

void draft_pair(struct draft *draft, const struct form *form, bool is_undirected, int tail,
                int head) {
    draft_reset(draft, form, &pair_family);
    draft->subpaths = is_undirected ? 2 : 1;
    draft->validity = VALID_FOR_ALL_ROUTES | (is_undirected ? VALID_ON_EDGES : VALID_ON_ARCS);
    for (int end = 0; end < 2; end++) {
        int slot = end ? head : tail;
        for (int v = form->first_vertex[slot]; v < form->first_vertex[slot + 1]; v++)
            for (int subpath = 0; subpath < draft->subpaths; subpath++)
                draft->marks[v] |= subpath == end ? tail_mark(subpath) : head_mark(subpath);
    }
}

static void describe(struct proof_text *text, const struct proof_scope *scope,
                     const struct draft *cut) {
    proof_words(text, cut->subpaths == 2 ? "edges" : "arcs");
    for (int end = 0; end < 2; end++) {
        int v = 0;
        while (!(cut->marks[v] & (end ? head_mark(0) : tail_mark(0))))
            v++;
        proof_number(text, scope->number[v]);
    }
}

const struct cut_family pair_family = {
    .name = "pair",
    .encoding = BY_SUBPATHS,
    .sign = 1,
    .validity = VALID_ON_ARCS | VALID_ON_EDGES | VALID_FOR_ALL_ROUTES,
    .is_sparse = true,
    .is_binary = true,
    .describe = describe,
};
