/* One beam search, or one from each end, which can stop and go on. */
#ifndef SOLVE_BEAM_H
#define SOLVE_BEAM_H

#include "engine/dp/dp.h"
#include "engine/step.h"

struct beam_widths {
    double far; /* or 0, for a search from the near end only */
    double near;
};

/* Zeroed, none is under way. */
struct beam {
    struct beam_widths widths;
    bool is_at_far_end;
    bool is_widest; /* that memory allows */
    struct perimeter *perimeter;
    struct dp *dp; /* or NULL, before a side begins */
    work_t work;
};

static inline bool beam_is_under_way(const struct beam *beam) {
    return beam->widths.near > 0;
}

void beam_begin(struct beam *beam, const struct task *task, struct beam_widths widths);

/* To its end, after which none is under way; or to a stop. The guide must stay the same till then.
 */
struct step beam_run(struct beam *beam, struct task *task, struct guide guide);

void beam_drop(struct beam *beam);

bool beam_archive(struct beam *beam, struct task *task, struct guide guide,
                  struct archive *archive);

#endif
