/* Hands out the chunks of all phases as one run of tickets. */
#include "base/phases.h"

#include <sched.h>

enum { SPINS_BEFORE_YIELD = 2000 };

struct tickets {
    struct phases phases;
    struct padding before;
    atomic_int taken;
    struct padding between;
    atomic_int done;
    struct padding after;
};

static void take_tickets(void *context, int worker) {
    struct tickets *tickets = context;
    struct phases phases = tickets->phases;
    for (int ticket;
         worker < phases.workers && (ticket = tickets->taken++) < phases.count * phases.chunks;) {
        int phase = ticket / phases.chunks;
        for (int spins = 0; tickets->done < phase * phases.chunks; spins++)
            if (spins >= SPINS_BEFORE_YIELD)
                sched_yield();
        phases.run(phases.context, phase, ticket % phases.chunks, worker);
        tickets->done++;
    }
}

void team_run_phases(struct team *team, struct phases phases) {
    team_run_if(phases.workers > 1, team, take_tickets, &(struct tickets){.phases = phases});
}
