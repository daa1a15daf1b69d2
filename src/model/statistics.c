/* Adds up tallies by their names. */
#include "model/statistics.h"

#include <string.h>

void tally_add(struct tally tallies[MOST_TALLIES], struct tally more) {
    for (struct tally *tally = tallies; tally < tallies + MOST_TALLIES; tally++) {
        if (!tally->name || strcmp(tally->name, more.name) == 0) {
            *tally = (struct tally){more.name, tally->seconds + more.seconds,
                                    tally->count + more.count, tally->routes + more.routes};
            return;
        }
    }
}
