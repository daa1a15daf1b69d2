/* The table of completion bounds, by the names that --bound takes. */
#include "bound/classic.h"

/* Name, type and variant. A new bound works once it has its line here. */
/* clang-format off */
#define FOR_EACH_LINE(X) \
    X("ap-nb", classic_completion, CLASSIC_KIND(BY_ASSIGNMENT, NOON_BEAN)) \
    X("ap-h1", classic_completion, CLASSIC_KIND(BY_ASSIGNMENT, GRAPH_H1)) \
    X("ap-h2", classic_completion, CLASSIC_KIND(BY_ASSIGNMENT, GRAPH_H2)) \
    X("msap-nb", classic_completion, CLASSIC_KIND(BY_ARBORESCENCE, NOON_BEAN)) \
    X("msap-h1", classic_completion, CLASSIC_KIND(BY_ARBORESCENCE, GRAPH_H1)) \
    X("msap-h2", classic_completion, CLASSIC_KIND(BY_ARBORESCENCE, GRAPH_H2)) \
    X("subset", subset_completion_type, 0) \
    X("dual", dual_completion_type, 0) \
    X("patterns", dual_completion_type, 1) \
    X("atsp-h1", classic_completion, CLASSIC_KIND(BY_TOUR, GRAPH_H1)) \
    X("atsp-h2", classic_completion, CLASSIC_KIND(BY_TOUR, GRAPH_H2)) \
    X("atsp-nb", classic_completion, CLASSIC_KIND(BY_TOUR, NOON_BEAN))
/* clang-format on */

#define DECLARE_TYPE(name, type, variant) extern const struct completion_type type;
#define LIST_LINE(name, type, variant) {name, &(type), variant},

FOR_EACH_LINE(DECLARE_TYPE) /* NOLINT(readability-redundant-declaration) */

static const struct line {
    const char *name;
    const struct completion_type *type;
    unsigned variant;
} table[] = {FOR_EACH_LINE(LIST_LINE)};

_Static_assert(COUNT_OF(table) <= MOST_COMPLETIONS, "a choice has a bit for each line");

const char *completion_name(int index) {
    return index >= 0 && index < COUNT_OF(table) ? table[index].name : NULL;
}

bool completion_choose(struct bound_choice *choice, const char *name, size_t length) {
    for (int i = 0; i < COUNT_OF(table); i++) {
        if (!bytes_spell((struct bytes){(const unsigned char *)name, length}, table[i].name))
            continue;
        choice->has_dual |= table[i].type == &dual_completion_type;
        choice->has_patterns |= table[i].type == &dual_completion_type && table[i].variant;
        choice->has_subset |= table[i].type == &subset_completion_type;
        choice->others |= table[i].type->bound_slot ? 1U << i : 0;
        return true;
    }
    return false;
}

static bool is_in_use(const struct completion_bounds *bounds, int line) {
    return table[line].type == &dual_completion_type     ? bounds->dual != NULL
           : table[line].type == &subset_completion_type ? bounds->subset != NULL
                                                         : bounds->choice.others >> line & 1;
}

/* The lines of one type share a cursor, which the first of them has. */
bool completions_open(struct completions *completions, struct arena *arena,
                      struct completion_use use) {
    completions->count = 0;
    for (int line = 0; line < COUNT_OF(table); line++) {
        const struct completion_type *type = table[line].type;
        bool is_first = is_in_use(use.bounds, line);
        use.variant = 0;
        for (int other = 0; other < COUNT_OF(table); other++) {
            bool is_shared = table[other].type == type && is_in_use(use.bounds, other);
            is_first &= !is_shared || other >= line;
            use.variant |= is_shared ? table[other].variant : 0;
        }
        void **cursor = &completions->cursors[line];
        if (!is_first)
            continue;
        if ((!*cursor && !(*cursor = arena_alloc(arena, 1, type->cursor_size))) ||
            !type->open(*cursor, arena, &use) || !RESERVE(arena, completions->each, use.form->n))
            return false;
        completions->lines[completions->count++] = line;
    }
    return !arena->failed;
}

cost_t completions_of_slot(struct completions *completions, const word_t *state, int first, int end,
                           cost_t enough, work_t *work) {
    cost_t best = 0;
    for (int i = 0; i < completions->count && best < enough; i++) {
        int line = completions->lines[i];
        best = cost_max(best, table[line].type->bound_slot(completions->cursors[line], state, first,
                                                           end, enough, work));
    }
    return best;
}

void completions_of_each(struct completions *completions, const word_t *state, int first, int end,
                         cost_t *bounds) {
    ZERO(bounds, end - first);
    for (int i = 0; i < completions->count; i++) {
        const struct completion_type *type = table[completions->lines[i]].type;
        void *cursor = completions->cursors[completions->lines[i]];
        if (type->bound_each)
            type->bound_each(cursor, state, first, end, completions->each);
        for (int v = first; v < end; v++)
            bounds[v - first] =
                cost_max(bounds[v - first],
                         type->bound_each
                             ? completions->each[v - first]
                             : type->bound_slot(cursor, state, v, v + 1, COST_INF, &(work_t){0}));
    }
}
