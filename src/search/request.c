/* Ends a request that has met a contradiction. */
#include "search/request.h"

void withdraw_contradicted_proof(const struct request *request, result_t *result) {
    const char *contradiction = request->limits->contradiction;
    bool has_files = request->checkpoint || request->folder;
    if (!contradiction)
        return;
    result->status = PCBNB_FEASIBLE;
    result->bound = problem_trivial_bound(request->problem);
    result->is_unsaved = request->checkpoint || request->parts > 0;
    notify(&request->notices, "warning: %s, so there is no proof; %splease report this bug",
           contradiction,
           has_files ? "keep the route, do not go on from this run's checkpoint or parts, and "
                     : "");
}
