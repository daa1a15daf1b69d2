/* Branch-and-cut: best-first over decisions on vertices and arcs, bounded by the relaxation. */
#ifndef ENGINE_CUT_CUT_SEARCH_H
#define ENGINE_CUT_CUT_SEARCH_H

#include "engine/step.h"
#include "heuristic/anneal.h"
#include "relaxation/shelf.h"

struct cut_search;

/* Starts from a copy of the root's LP, and shares its store. NULL with no memory. */
struct cut_search *cut_search_create(const struct relaxation *root, bool splits_clusters,
                                     const struct landscape *landscape);
void cut_search_free(struct cut_search *search);

/* Goes on for about that much work. */
struct step cut_search_run(struct cut_search *search, work_t work);

/* The LP whose pool has the cuts of the latest nodes, or NULL. */
struct relaxation *cut_search_latest(const struct cut_search *search);

int64_t cut_search_open_nodes(const struct cut_search *search);

/* One of `hands` shares of the open nodes, dealt in the order of their bounds. */
struct deal {
    int hand, hands;
    bool is_for_half; /* of the piece, with a stricter order */
};

/* The deal turns round at each end, so that no hand always gets the harder item. */
static inline int dealt_to(int index, int hands) {
    return index / hands % 2 ? hands - 1 - index % hands : index % hands;
}

/* Saves that share of it, or loads it into NULL. The shelf's model is the root. */
bool cut_search_archive(struct cut_search **search, const struct landscape *landscape,
                        struct deal deal, struct shelf *shelf);

/* Follows the heaviest arcs of the relaxation's support, improves that tour, and offers it. */
bool round_to_route(struct relaxation *relaxation, struct annealer *annealer);

#endif
