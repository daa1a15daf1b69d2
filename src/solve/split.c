/* Many pieces are dealt out whole. Of a few, each is searched a little and then divided: a tree of
 * cuts by its open nodes, and any other by the order of clusters. */
#include "base/sort.h"
#include "solve/halving.h"
#include "solve/parts.h"
#include "solve/shares.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define PREPARING_WORK 1.5e9 /* for a good route, and bounds to sample by */

#define TREE_STEP 5e7 /* short, so as to stop soon after there are enough nodes */

enum {
    NODES_PER_PART = 3,
    MOST_DIVIDED = 32,
    CROWD_ROUNDS = 2,
    EVERY_PART = -1,
    FOLDER_MODE = 0777
};

struct lot {
    struct piece *piece;
    struct policy *policy; /* whose state it gets, or NULL */
    int part;              /* from 0 */
};

struct splitter {
    struct arena arena;
    struct roots *roots;
    int parts;
    struct lot *lots;
    int lot_count, dealt;
};

int next_part_in(const char *folder, int after) {
    DIR *listing = opendir(folder);
    int least = 0;
    if (!listing)
        return -1;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        char *rest;
        long part = strtol(entry->d_name, &rest, 10);
        if (strcmp(rest, ".part") == 0 && part > after && part <= PCBNB_MAX_PARTS &&
            (least == 0 || part < least))
            least = (int)part;
    }
    closedir(listing);
    return least;
}

bool split_prepare(const struct request *request, struct error *error) {
    int first = mkdir(request->folder, FOLDER_MODE) == 0 || errno == EEXIST
                    ? next_part_in(request->folder, 0)
                    : -1;
    if (first < 0 || access(request->folder, W_OK) != 0)
        return fail_system(error, request->folder, "write", errno);
    return first == 0 ||
           fail(error, PCBNB_ERROR_FILE,
                "%s: it has the parts of an earlier split; remove them, or name another folder",
                request->folder);
}

static bool add_lot(struct splitter *splitter, struct piece *piece, struct policy *policy,
                    bool is_for_all) {
    if (!RESERVE(&splitter->arena, splitter->lots, splitter->lot_count + 1))
        return false;
    splitter->lots[splitter->lot_count++] = (struct lot){
        piece, policy, is_for_all ? EVERY_PART : shard_of(splitter->dealt++, splitter->parts)};
    return true;
}

static bool divides_by_nodes(const struct policy *policy) {
    return policy->portfolio->use == FOR_BRANCHING && policy->accounts[TREE].is_open;
}

/* `share` is this piece's, of all that are open. */
static bool is_ripe(const struct piece *piece, double share, int parts) {
    const struct policy *policy = piece->policy;
    if (!policy)
        return false;
    if (!divides_by_nodes(policy))
        return policy->spent >= share * PREPARING_WORK;
    return policy->portfolio->tree &&
           (double)cut_search_open_nodes(policy->portfolio->tree) >= share * NODES_PER_PART * parts;
}

static bool divide(struct splitter *splitter, struct piece *piece, int open) {
    struct roots *roots = splitter->roots;
    int wanted = (splitter->parts + open - 1) / open;
    while (piece_is_open(roots, piece) && !limits_reached(roots->incumbent->limits) &&
           !is_ripe(piece, 1.0 / open, splitter->parts)) {
        if (piece->policy)
            piece->policy->accounts[TREE].next = TREE_STEP;
        if (!roots_take_turn(roots, piece, 1) && roots->error->code != PCBNB_ERROR_STOPPED)
            return false;
    }
    if (!piece->policy || piece->bound >= roots->incumbent->cost)
        return add_lot(splitter, piece, piece->policy, false);
    if (divides_by_nodes(piece->policy) && piece->policy->portfolio->tree &&
        !piece->policy->portfolio->root->lp->arena.failed)
        return add_lot(splitter, piece, piece->policy, true);
    struct piece *halves;
    int count = ALLOCATE(&splitter->arena, halves, wanted)
                    ? halve_piece(piece, wanted, halves, &splitter->arena)
                    : 0;
    if (count == 1)
        return add_lot(splitter, piece, piece->policy, false);
    for (int i = 0; i < count; i++)
        if (!add_lot(splitter, &halves[i], policy_for_halves(piece), false))
            return false;
    return count > 0;
}

static bool make_lots(struct splitter *splitter) {
    struct roots *roots = splitter->roots;
    struct ranked *by_bound;
    if ((!roots_thin_out(roots, CROWD_ROUNDS) && roots->error->code != PCBNB_ERROR_STOPPED) ||
        !ALLOCATE(&splitter->arena, by_bound, roots->count + 1))
        return false;
    int open = int_max(roots_count_open(roots), 1);
    for (int i = 0; i < roots->count; i++)
        by_bound[i] = (struct ranked){(double)roots->list[i].bound, i};
    sort_ranked(by_bound, roots->count);
    for (int i = 0; i < roots->count; i++) {
        struct piece *piece = &roots->list[by_bound[i].item];
        bool stays_whole = open > MOST_DIVIDED || open >= 2 * splitter->parts;
        if (piece->bound < roots->incumbent->cost &&
            !(stays_whole ? add_lot(splitter, piece, piece->policy, false)
                          : divide(splitter, piece, open)))
            return false;
    }
    return true;
}

static uint64_t new_split_id(const struct checkpoint *whole) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    const uint64_t facts[] = {(uint64_t)now.tv_sec, (uint64_t)now.tv_nsec, (uint64_t)getpid(),
                              whole->own.split};
    return hash_words(facts, COUNT_OF(facts));
}

static bool write_parts(struct splitter *splitter, struct keeper *keeper) {
    struct roots *roots = splitter->roots;
    struct checkpoint part = keeper_facts(keeper);
    struct hand *hands;
    if (!ALLOCATE(&splitter->arena, hands, splitter->lot_count + 1))
        return false;
    part.parent = part.own;
    part.own = (struct membership){new_split_id(&part), 0, splitter->parts};
    part.depth++;
    part.elsewhere = roots->incumbent->result->bound;
    part.seconds_before_split = part.seconds;
    part.seconds = 0;
    for (int index = 0; index < splitter->parts; index++) {
        int count = 0;
        for (int i = 0; i < splitter->lot_count; i++) {
            struct lot lot = splitter->lots[i];
            struct shard shard = lot.part == EVERY_PART
                                     ? (struct shard){.index = (index + i) % splitter->parts,
                                                      .count = splitter->parts}
                                 : lot.policy == lot.piece->policy ? WHOLE_SHARD
                                                                   : HALF_SHARD;
            if (lot.part == index || lot.part == EVERY_PART)
                hands[count++] = (struct hand){lot.piece, lot.policy, shard};
        }
        part.own.part = index + 1;
        part.runs++; /* for seeds of its own */
        if (!checkpoint_write(&part, part_path(keeper->request->folder, index + 1, ".part").text,
                              hands, count, roots->incumbent, roots->error))
            return false;
    }
    return true;
}

bool split(struct keeper *keeper) {
    struct roots *roots = keeper->roots;
    struct splitter splitter = {.arena.budget = roots->incumbent->limits->budget,
                                .roots = roots,
                                .parts = keeper->request->parts};
    if (keeper->checkpoint.depth == DEEPEST_SPLIT)
        return fail(roots->error, PCBNB_ERROR_ARGUMENT, "a part can be split only %d deep",
                    DEEPEST_SPLIT);
    bool is_done = make_lots(&splitter);
    if (is_done)
        roots->error->code = PCBNB_OK;
    is_done = is_done && write_parts(&splitter, keeper);
    arena_release(&splitter.arena);
    return is_done || fail_memory(roots->error);
}
