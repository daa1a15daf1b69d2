/* Wakes a piece, and puts it away. */
#include "solve/piece.h"

/* The problem with a piece's pairs. It shares all else with the user's. */
struct stricter {
    struct arena arena;
    problem_t problem;
    struct plan *plan;
};

static bool fail_damaged(struct error *error) {
    return fail(error, PCBNB_ERROR_FORMAT, "the saved state is damaged");
}

/* It keeps the roots of the whole, since its pairs are ordered from one of them. */
static const struct plan *plan_with_pairs(struct piece *piece, const struct plan *whole,
                                          struct error *error) {
    struct limits *limits = piece->task.incumbent->limits;
    const struct clustering *given = &whole->problem->clusters;
    struct stricter *stricter = piece->stricter = arena_owner(limits->budget, sizeof *stricter);
    int words = bits_words(given->count);
    word_t *order;
    if (!stricter || !ALLOCATE(&stricter->arena, order, cell(given->count, words, 0)))
        return NULL;
    if (given->order)
        COPY(order, given->order, cell(given->count, words, 0));
    for (const struct cluster_pair *pair = piece->pairs; pair < piece->pairs + piece->pair_count;
         pair++)
        bits_add(order + cell(pair->before, words, 0), pair->after);
    stricter->problem = *whole->problem;
    stricter->problem.clusters.order = order;
    if (!(stricter->plan = plan_create(&stricter->problem, limits, error)) ||
        (stricter->plan->root_count == 0 && !fail_damaged(error)))
        return NULL;
    stricter->plan->roots = whole->roots;
    stricter->plan->root_count = whole->root_count;
    stricter->plan->roots_exclude = whole->roots_exclude;
    return stricter->plan;
}

static bool wake(struct piece *piece, const struct plan *plan, const struct settings *settings,
                 struct error *error) {
    struct task *task = &piece->task;
    struct archive saved = {.left = piece->saved};
    if ((piece->pair_count > 0 && !(plan = plan_with_pairs(piece, plan, error))) ||
        !(task->form =
              form_outline(plan, plan->roots[piece->root], plan->roots_exclude ? piece->root : 0,
                           task->incumbent->limits, error)))
        return false;
    if (task->form->length == 0)
        return true;
    if (!task_init(task))
        return false;
    if (task->form->length == 1)
        return true;
    task_raise(task, cost_max(piece->bound - task->form->offset, 0), "presolve");
    if (!(piece->policy = policy_create(task, settings)))
        return false;
    return saved.left.size == 0 || policy_archive(piece->policy, WHOLE_DEAL, &saved) ||
           (saved.is_damaged && fail_damaged(error));
}

void piece_put_away(struct piece *piece) {
    policy_free(piece->policy);
    arena_owner_free(piece->task.form);
    if (piece->stricter)
        arena_owner_free(piece->stricter->plan);
    arena_owner_free(piece->stricter);
    piece->policy = NULL;
    piece->task.form = NULL;
    piece->stricter = NULL;
}

bool piece_wake(struct piece *piece, const struct plan *plan, const struct settings *settings,
                struct error *error) {
    if (wake(piece, plan, settings, error))
        return true;
    piece_put_away(piece);
    return fail_unfinished(error, piece->task.incumbent->limits);
}

cost_t piece_bound(const struct piece *piece) {
    const struct task *task = &piece->task;
    if (!task->form)
        return piece->bound;
    return !piece->policy || task_is_solved(task)
               ? COST_INF
               : cost_max(piece->bound, task->bound + task->form->offset);
}
