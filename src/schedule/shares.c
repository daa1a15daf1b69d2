/* Compares the methods by their forecasts. */
#include "schedule/shares.h"

static double gap_to_come(const struct common *common, enum role role) {
    const struct progress *progress = progress_of(common, role);
    double cutoff = (double)subproblem_cutoff(common->subproblem);
    double gap = fmax(cutoff - progress_bound_after(progress, BOUND_HORIZON),
                      LEAST_GAP_LEFT * (cutoff - (double)progress->bound));
    return fmax(
        role == ROLE_LP && common->engines.lp_use == FOR_PATHS ? gap / TWO_SIDED_WORTH : gap, 1);
}

/* The LP and the relaxed problem are no rivals, since one speeds up the other. */
double lag_of(const struct active_method *self) {
    enum role role = self->method->role;
    double best = gap_to_come(self->common, ROLE_TABLE);
    if (role != ROLE_RELAXED_PROBLEM)
        best = fmin(best, gap_to_come(self->common, ROLE_LP));
    if (role != ROLE_LP)
        best = fmin(best, gap_to_come(self->common, ROLE_RELAXED_PROBLEM));
    return gap_to_come(self->common, role) / best;
}

/* A bound that trails at the depot may still lead deeper down, so it keeps a share. */
double share_of_bound(const struct active_method *self, double leading_share) {
    double lag = lag_of(self);
    if (self->progress.steps < STEPS_TO_FORECAST - 1 || lag <= 1)
        return leading_share;
    return fmax(1 / (3 * lag * lag * lag), LEAST_SHARE) * leading_share;
}

double share_of_search(const struct active_method *self, enum role rival, bool suits_problem) {
    const struct progress *own = &self->progress, *other = progress_of(self->common, rival);
    if (own->steps < STEPS_TO_FORECAST || other->steps < STEPS_TO_FORECAST)
        return suits_problem ? 1 : UNSUITED_SHARE;
    double goal = fmin(cutoff_of(self), fmax(progress_bound_after(own, SEARCH_HORIZON),
                                             progress_bound_after(other, SEARCH_HORIZON)));
    double behind = progress_forecast(own, goal) - progress_forecast(other, goal);
    return behind <= 0 ? 1 : fmax(1 / (1 + 2 * behind), LEAST_SHARE);
}

bool awaits_narrowing(const struct common *common) {
    return progress_of(common, ROLE_RELAXED_PROBLEM)->is_open && !common->is_narrowed;
}

bool awaits_completion_bound(const struct common *common) {
    const struct progress *lp = &common->lp.progress, *table = progress_of(common, ROLE_TABLE);
    return lp->steps + table->steps == 0 && (lp->is_open || table->is_open);
}

bool prefers_dual_bound(const struct common *common) {
    double cutoff = (double)subproblem_cutoff(common->subproblem);
    return common->engines.lp_use == FOR_PATHS && common->lp.progress.bound > 0 &&
           cutoff - (double)common->lp.progress.bound <
               TWO_SIDED_WORTH * (cutoff - (double)progress_of(common, ROLE_TABLE)->bound);
}

bool prefixes_tie(const struct common *common) {
    const struct progress *beam = progress_of(common, ROLE_PREFIX_SEARCH);
    return beam->steps >= STEPS_TO_FORECAST && beam->gain < 1 &&
           progress_of(common, ROLE_TREE_SEARCH)->is_open &&
           beam->bound <= common->lp.progress.bound + 1;
}

bool proof_is_out_of_reach(const struct common *common) {
    const struct progress *beam = progress_of(common, ROLE_PREFIX_SEARCH);
    return !progress_of(common, ROLE_FULL_SEARCH)->is_open && beam->steps >= STEPS_TO_FORECAST &&
           beam->spent > SERIOUS_WORK &&
           progress_doublings_to(beam, (double)subproblem_cutoff(common->subproblem)) >
               PROOF_HORIZON &&
           !prefixes_tie(common);
}
