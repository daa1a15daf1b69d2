/* Many subproblems are shared out whole. Of a few, each is searched a little and then divided: a
 * tree of cuts by its open nodes, and any other by the order of clusters. */
#include "base/sort.h"
#include "search/branch_and_cut/branch_and_cut.h"
#include "solve/checkpoint/checkpoint.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define PREPARING_WORK 1.5e9 /* for a good route, and bounds to sample by */
#define SPLITTING_STEP 5e7   /* short, so as to stop soon after the tree has enough nodes */
#define SPLITTING_ROUNDS 2   /* of turns for many depots, which close the easy ones */
#define NODES_PER_PART 3     /* so that the hard ones even out */
#define MOST_DIVIDED 32      /* subproblems; more are shared out whole */

enum { EVERY_PART = -1, FOLDER_MODE = 0777 };

struct part_item {
    struct list_entry *entry;
    struct scheduler *scheduler; /* whose state it gets, or NULL */
    int part;                    /* from 0 */
};

struct splitter {
    struct arena arena;
    struct subproblem_list *list;
    int parts;
    struct part_item *assignments;
    int assignment_count, assigned;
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

static bool add_assignment(struct splitter *splitter, struct list_entry *entry,
                           struct scheduler *scheduler, bool is_for_all) {
    if (!RESERVE(&splitter->arena, splitter->assignments, splitter->assignment_count + 1))
        return false;
    splitter->assignments[splitter->assignment_count++] = (struct part_item){
        entry, scheduler,
        is_for_all ? EVERY_PART : shard_of(splitter->assigned++, splitter->parts)};
    return true;
}

/* The search whose nodes are to be shared out, or NULL. */
static const struct task *tree_of(const struct scheduler *scheduler) {
    const struct task *tree = scheduler ? &scheduler->now.tasks[BRANCH_AND_CUT] : NULL;
    return tree && task_is_open(tree) && scheduler->now.lp_use == FOR_BRANCHING ? tree : NULL;
}

/* `share` is this subproblem's, of all that are open. */
static bool is_ready_to_divide(const struct list_entry *entry, double share, int parts) {
    const struct task *tree = tree_of(entry->scheduler);
    return tree ? (double)branch_and_cut_open_nodes(tree) >= share * NODES_PER_PART * parts
                : entry->scheduler && entry->scheduler->now.spent >= share * PREPARING_WORK;
}

static bool divide(struct splitter *splitter, struct list_entry *entry, int open) {
    struct subproblem_list *list = splitter->list;
    int wanted = (splitter->parts + open - 1) / open;
    while (entry_is_open(list, entry) && !limits_reached(list->incumbent->limits) &&
           !is_ready_to_divide(entry, 1.0 / open, splitter->parts)) {
        if (tree_of(entry->scheduler))
            entry->scheduler->longest_step = SPLITTING_STEP;
        if (!list_take_turn(list, entry, 1) && list->error->code != PCBNB_ERROR_STOPPED)
            return false;
    }
    if (!entry->scheduler || entry->bound >= list->incumbent->cost)
        return add_assignment(splitter, entry, entry->scheduler, false);
    const struct task *tree = tree_of(entry->scheduler);
    if (tree && branch_and_cut_open_nodes(tree) != NONE)
        return add_assignment(splitter, entry, entry->scheduler, true);
    struct list_entry *halves;
    int count = ALLOCATE(&splitter->arena, halves, wanted)
                    ? halve_entry(entry, wanted, halves, &splitter->arena)
                    : 0;
    if (count == 1)
        return add_assignment(splitter, entry, entry->scheduler, false);
    for (int i = 0; i < count; i++)
        if (!add_assignment(splitter, &halves[i], scheduler_for_halves(entry), false))
            return false;
    return count > 0;
}

static bool make_assignments(struct splitter *splitter) {
    struct subproblem_list *list = splitter->list;
    struct ranked *by_bound;
    if ((!list_run_rounds(list, SPLITTING_ROUNDS) && list->error->code != PCBNB_ERROR_STOPPED) ||
        !ALLOCATE(&splitter->arena, by_bound, list->count + 1))
        return false;
    int open = int_max(list_count_open(list), 1);
    for (int i = 0; i < list->count; i++)
        by_bound[i] = (struct ranked){(double)list->entries[i].bound, i};
    sort_ranked(by_bound, list->count);
    for (int i = 0; i < list->count; i++) {
        struct list_entry *entry = &list->entries[by_bound[i].item];
        bool stays_whole = open > MOST_DIVIDED || open >= 2 * splitter->parts;
        if (entry->bound < list->incumbent->cost &&
            !(stays_whole ? add_assignment(splitter, entry, entry->scheduler, false)
                          : divide(splitter, entry, open)))
            return false;
    }
    return true;
}

static bool write_parts(struct splitter *splitter, struct checkpoint_writer *writer) {
    struct subproblem_list *list = splitter->list;
    struct checkpoint part = writer_facts(writer);
    struct saved_shard *items;
    if (!ALLOCATE(&splitter->arena, items, splitter->assignment_count + 1))
        return false;
    part.parent = part.own;
    part.own = (struct membership){hash_mix(part.own.split) ^ unique_tag(), 0, splitter->parts};
    part.depth++;
    part.elsewhere = list->incumbent->result->bound;
    part.seconds_before_split = part.seconds;
    part.seconds = 0;
    for (int index = 0; index < splitter->parts; index++) {
        int count = 0;
        for (int i = 0; i < splitter->assignment_count; i++) {
            struct part_item assignment = splitter->assignments[i];
            struct shard shard =
                assignment.part == EVERY_PART
                    ? (struct shard){.index = (index + i) % splitter->parts,
                                     .count = splitter->parts,
                                     .effort = 1}
                : assignment.scheduler && assignment.scheduler != assignment.entry->scheduler
                    ? shard_for_half(assignment.scheduler)
                    : WHOLE_SHARD;
            if (assignment.part == index || assignment.part == EVERY_PART)
                items[count++] =
                    (struct saved_shard){assignment.entry, assignment.scheduler, shard};
        }
        part.own.part = index + 1;
        part.runs++; /* for seeds of its own */
        if (!checkpoint_write(&part, part_path(writer->request->folder, index + 1, ".part").text,
                              items, count, list->incumbent, list->error))
            return false;
    }
    return true;
}

bool split(struct checkpoint_writer *writer) {
    struct subproblem_list *list = writer->list;
    struct splitter splitter = {.arena.budget = list->incumbent->limits->budget,
                                .list = list,
                                .parts = writer->request->parts};
    if (writer->checkpoint.depth == DEEPEST_SPLIT)
        return fail(list->error, PCBNB_ERROR_ARGUMENT, "a part can be split only %d deep",
                    DEEPEST_SPLIT);
    bool is_done = make_assignments(&splitter);
    if (is_done)
        list->error->code = PCBNB_OK;
    is_done = is_done && write_parts(&splitter, writer);
    arena_release(&splitter.arena);
    return is_done || fail_memory(list->error);
}
