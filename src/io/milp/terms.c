/* The text of the LP format: names, terms and rows. */
#include "io/milp/milp.h"

#include "base/text.h"

enum { TERMS_PER_LINE = 6 }; /* readers limit the length of a line */

static void put_index(const struct milp *milp, int index, bool is_group) {
    if (index != NONE)
        put(milp->output, "_%d", (is_group ? milp->groups[index].number : index) + 1);
}

void put_text(struct milp *milp, const char *text) {
    if (!milp->start)
        put_bytes(milp->output, text, strlen(text));
}

void put_variable_name(const struct milp *milp, enum variable kind, int i, int j) {
    static const char *const names[VARIABLE_KINDS] = {"x", "y",     "first",  "last", "u",
                                                      "z", "opens", "closes", "w",    "before"};
    put(milp->output, "%s", names[kind]);
    put_index(milp, i, kind == LINK || kind == BEFORE);
    put_index(milp, j, kind == LINK || kind == BEFORE);
}

static void put_variable(struct milp *milp, enum variable kind, int i, int j) {
    put_text(milp, " ");
    if (milp->start)
        start_note(milp, kind, i, j);
    else
        put_variable_name(milp, kind, i, j);
}

/* Starts a new line after every few calls. */
static void wrap(struct milp *milp) {
    if (++milp->terms % TERMS_PER_LINE == 0)
        put_text(milp, "\n  ");
}

void binary(struct milp *milp, enum variable kind, int i, int j) {
    wrap(milp);
    put_variable(milp, kind, i, j);
}

void scaled_term(struct milp *milp, cost_t coefficient, int decimals, enum variable kind, int i,
                 int j) {
    wrap(milp);
    put_text(milp, coefficient < 0 ? " -" : " +");
    if (decimals > 0 || cost_abs(coefficient) != 1) {
        put_text(milp, " ");
        put_text(milp, decimal(cost_abs(coefficient), decimals).text);
    }
    put_variable(milp, kind, i, j);
}

void term(struct milp *milp, int coefficient, enum variable kind, int i, int j) {
    scaled_term(milp, coefficient, 0, kind, i, j);
}

void arc_terms(struct milp *milp, int coefficient, enum variable kind, int from, int to) {
    for (int v = 0; v < milp->n; v++)
        if (has_arc(milp, from == NONE ? v : from, to == NONE ? v : to))
            term(milp, coefficient, kind, from == NONE ? v : from, to == NONE ? v : to);
}

void link_terms(struct milp *milp, int coefficient, enum variable kind, int a, int b) {
    const struct group *from = &milp->groups[a], *to = &milp->groups[b];
    for (int i = 0; i < from->size; i++)
        for (int j = 0; j < to->size; j++)
            if (has_arc(milp, from->members[i], to->members[j]))
                term(milp, coefficient, kind, from->members[i], to->members[j]);
}

void member_terms(struct milp *milp, int coefficient, enum variable kind, int group) {
    const int *members = milp->groups[group].members;
    for (int i = 0; i < milp->groups[group].size; i++)
        if (kind != FIRST || milp->may_start[members[i]])
            term(milp, coefficient, kind, members[i], NONE);
}

static void put_row_name(struct milp *milp, const char *name, const int indices[3], bool is_group) {
    milp->terms = 0;
    if (milp->start)
        return;
    put(milp->output, " %s", name);
    for (int i = 0; i < 3; i++)
        put_index(milp, indices[i], is_group);
    put_text(milp, ":");
}

void begin_row(struct milp *milp, const char *name, int i, int j) {
    put_row_name(milp, name, (int[]){i, j, NONE}, false);
}

void begin_group_row(struct milp *milp, const char *name, int a, int b, int c) {
    put_row_name(milp, name, (int[]){a, b, c}, true);
}

void end_row(struct milp *milp, const char *relation, int value) {
    if (milp->terms == 0)
        term(milp, 0, VISIT, milp->group_count > 0 ? milp->groups[0].members[0] : 0, NONE);
    if (!milp->start)
        put(milp->output, " %s %d\n", relation, value);
}

bool may_go_on(struct milp *milp) {
    return !milp->output->failure &&
           (!limits_reached(milp->limits) || fail_unfinished(milp->output->error, milp->limits));
}

void each_vertex(struct milp *milp, void (*write)(struct milp *, int)) {
    for (int v = 0; v < milp->n && may_go_on(milp); v++)
        if (milp->group_of[v] != NONE)
            write(milp, v);
}

void each_arc(struct milp *milp, void (*write)(struct milp *, int, int)) {
    for (int i = 0; i < milp->n && may_go_on(milp); i++)
        for (int j = 0; j < milp->n; j++)
            if (has_arc(milp, i, j))
                write(milp, i, j);
}

void each_link(struct milp *milp, void (*write)(struct milp *, int, int)) {
    for (int a = 0; a < milp->group_count && may_go_on(milp); a++)
        for (int b = 0; b < milp->group_count; b++)
            if (has_link(milp, a, b))
                write(milp, a, b);
}
