/* Saves and loads all that the methods have learnt of one subproblem. The heuristic starts again
 * from the best route, and the 1-tree from nothing. */
#include "base/random.h"
#include "solve/policy.h"
#include "solve/shares.h"

/* Rises with any change to what is saved or to its meaning. A state of another version, or of
 * another normal form, is passed over: the route and the bounds are kept apart from it. */
enum { STATE_VERSION = 3, STATE_OF_RELEASE_1_1 = 2 };

#define WORK_PER_SECOND 1e9
#define MORE_MEMORY 1.2 /* times as much, to try again what ran out of it */
#define HALF_WIDTH 3e3  /* at most, of the beam that a half goes on from */

static uint64_t signature_of(const struct form *form, uint64_t version) {
    uint64_t hash = version;
    for (int v = 0; v < form->n; v++)
        hash =
            hash_mix(hash + (uint64_t)cell(form->original[v] + 1, form->slots, form->slot_of[v]));
    for (enum arc_kind kind = 0; kind < ARC_KINDS; kind++)
        hash = hash_mix(hash + (uint64_t)form->shift[kind]);
    return hash_mix(hash + (uint64_t)form->offset);
}

/* What is known under an order holds under a stricter one too, but not under a weaker one. */
static bool archive_order(const struct form *form, struct archive *archive) {
    if (archive->is_of_release_1_1 || !archive_if(archive, form->has_added_order))
        return !archive->is_damaged;
    for (int slot = 0; slot < form->slots; slot++) {
        for (int w = 0; w < form->words; w++) {
            word_t own = form_after(form, slot)[w];
            archive_expect(archive, (archive_fixed(archive, own, WORD_BYTES) & ~own) == 0);
        }
    }
    return !archive->is_damaged;
}

static bool archive_removed_arcs(struct subproblem *subproblem, struct archive *archive) {
    struct form *form = subproblem->form;
    if (!archive_if(archive, form->cost))
        return !archive->is_damaged;
    if (!form->cost && !form_fill(form, subproblem->limits))
        return false;
    for (int64_t w = 0; w < cell(form->n, bits_words(form->n), 0); w++) {
        word_t removed = archive_fixed(archive, form->removed[w], WORD_BYTES);
        if (is_loading(archive))
            form->removed[w] |= removed;
    }
    return !archive->is_damaged;
}

static void archive_account(struct account *account, struct archive *archive) {
    archive_flag(archive, &account->is_done);
    archive_real(archive, &account->spent);
    archive_real(archive, &account->next);
    archive_costs(archive, &account->bound, 1);
    archive_real(archive, &account->gain);
    archive_real(archive, &account->late_gain);
    archive_int(archive, &account->steps, 0, INT32_MAX / 2);
    archive_int(archive, &account->fruitless, 0, INT32_MAX / 2);
}

/* A half may be far easier than the whole, so its steps start short again. Those of a table or of
 * the plain programme have a length of their own. */
static void shrink_account(struct account *account, enum method method, double scale) {
    account->spent *= scale;
    account->next *= method == SUBSET || method == PLAIN_DP ? 1 : scale;
}

/* A step under way is charged by the clock, or one longer than each run would always be next. A
 * beam keeps its own count. */
static void archive_accounts(struct policy *policy, bool is_for_half, struct archive *archive) {
    double memory = (double)policy->subproblem->limits->budget->limit, saved_memory = memory;
    double scale = is_for_half ? fmin(HALF_WIDTH / policy->width, 1) : 1;
    double spent = scale * policy->spent, width = scale * policy->width;
    archive_real(archive, &saved_memory);
    for (enum method method = 0; method < METHODS; method++) {
        struct account *own = &policy->accounts[method], saved = *own;
        if (method == policy->running && method != BEAM)
            saved.spent += WORK_PER_SECOND * (clock_seconds() - policy->running_since);
        saved.is_done &= !is_for_half || method != REFINE; /* the new pairs give new cuts */
        shrink_account(&saved, method, scale);
        archive_account(&saved, archive);
        saved.is_done &= method < SUBSET || memory < MORE_MEMORY * saved_memory;
        saved.is_open &= !saved.is_done;
        if (is_loading(archive) && (method != ONE_TREE || saved.is_done) && saved.spent > 0)
            *own = saved;
        else if (is_loading(archive))
            own->is_open = saved.is_open;
    }
    archive_real(archive, is_loading(archive) ? &policy->spent : &spent);
    archive_real(archive, is_loading(archive) ? &policy->width : &width);
    archive_costs(archive, &policy->beam_base, 1);
}

static bool archive_lp(struct policy *policy, struct shard shard, struct archive *archive) {
    struct portfolio *portfolio = policy->portfolio;
    /* An LP that has run out of memory is left out, and will be made again. */
    if (!archive_if(archive, portfolio->root && !portfolio->root->lp->arena.failed)) {
        if (is_loading(archive) && policy->accounts[ROOT].is_done)
            policy->accounts[ROOT] =
                (struct account){.is_open = true, .next = policy->accounts[ROOT].spent};
        return !archive->is_damaged;
    }
    if (is_loading(archive)) {
        if (!(portfolio->store = store_create(portfolio->arena.budget)) ||
            !(portfolio->root =
                  relaxation_create(policy->subproblem, portfolio->store, portfolio->use)))
            return false;
        relaxation_reset(portfolio->root);
        policy->lacks_certificate = true;
    }
    if (!portfolio->root || portfolio->root->lp->arena.failed)
        return false;
    struct serializer serializer = serializer_open(archive, portfolio->root);
    struct relaxation *latest = portfolio->tree ? cut_search_latest(portfolio->tree) : NULL;
    bool is_done = serializer_relaxation(&serializer, portfolio->root) &&
                   serializer_pool(&serializer, latest ? latest : portfolio->root) &&
                   cut_search_archive(&portfolio->tree, portfolio->tour_model, shard, &serializer);
    serializer_close(&serializer);
    /* Dominance trades a route for another, which may be in the nodes of some other part. */
    if (is_loading(archive) && portfolio->tree)
        portfolio->root->removes_arcs = false;
    return is_done;
}

/* NOLINTNEXTLINE(misc-no-recursion): a core has no core */
static bool archive_searches(struct portfolio *portfolio, struct archive *archive) {
    struct subproblem *subproblem = portfolio->subproblem;
    if (!dual_archive(&portfolio->dual, subproblem->form, archive))
        return false;
    struct completion_bounds bounds = {
        .dual = portfolio->dual, .subset = portfolio->subset, .classic = portfolio->classic};
    return beam_archive(&portfolio->beam, subproblem, bounds, archive) &&
           dp_archive(&portfolio->plain_dp, subproblem, (struct completion_bounds){0}, archive) &&
           bnb_archive(&portfolio->bnb, subproblem, bounds, archive) &&
           core_archive(&portfolio->core, subproblem, archive);
}

/* `auto` and the heuristic take the LP as they find it. A named search needs its own kind. */
static bool accepts_use(struct policy *policy, enum relaxation_use use) {
    enum algorithm algorithm = policy->settings->algorithm;
    if (use == policy->portfolio->use)
        return true;
    if (algorithm != ALGORITHM_AUTO && algorithm != ALGORITHM_HEURISTIC)
        return false;
    policy->portfolio->use = use;
    open_accounts(policy);
    return true;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
bool policy_archive(struct policy *policy, struct shard shard, struct archive *archive) {
    struct portfolio *portfolio = policy->portfolio;
    struct subproblem *subproblem = policy->subproblem;
    uint64_t current = signature_of(subproblem->form, STATE_VERSION),
             signature = archive_fixed(archive, current, WORD_BYTES);
    archive->is_of_release_1_1 = signature == signature_of(subproblem->form, STATE_OF_RELEASE_1_1);
    if (signature != current && !archive->is_of_release_1_1)
        return !archive->is_damaged;
    if (!archive_order(subproblem->form, archive) || !archive_removed_arcs(subproblem, archive))
        return false;
    if (!accepts_use(policy, (enum relaxation_use)archive_number(archive, portfolio->use,
                                                                 FOR_BRANCHING, FOR_PATHS)))
        return !archive->is_damaged;
    archive_accounts(policy, shard.is_for_half, archive);
    archive_costs(archive, &portfolio->before_splitting, 1);
    archive_flag(archive, &portfolio->subproblem->form->keeps_all_routes);
    if (!archive_if(archive, subproblem->form->cost))
        return !archive->is_damaged;
    return archive_expect(archive, subproblem->form->cost) && archive_lp(policy, shard, archive) &&
           subset_archive(&portfolio->subset, subproblem, archive) &&
           (!archive_if(archive, shard.count == 1 && !shard.is_for_half) ||
            archive_searches(portfolio, archive)) &&
           !archive->is_damaged;
}
