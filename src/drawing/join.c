/* Joins pieces whose ends meet. They are the edges of a graph of junctions, which is split first
 * into cycles, and then into as few trails as it allows. End 2 p begins piece p, and 2 p + 1 ends
 * it. */
#include "base/random.h"
#include "base/sort.h"
#include "drawing/drawing.h"

enum { LOOK_AHEAD = 16 /* ends at a junction, for one that is no duplicate */, POLL_EVERY = 4096 };
enum state { FREE, TAKEN, IN_NO_CYCLE };

struct joining {
    struct limits *limits;
    double tolerance;
    const double *reaches; /* or NULL: by piece, a tolerance of its own that is no larger */
    bool joins_only_pairs; /* where more ends meet, or two duplicates, all stay loose */

    int duplicates, tiny_pieces; /* are counted. A tiny piece lies within one junction. */
    struct box met;              /* around the pieces that are closed, or that meet an end */
    int *contour_of;             /* or NULL: is filled by piece, with NONE for a tiny one */
};

struct graph {
    struct arena arena;
    const struct paths *pieces;
    struct paths *contours;
    struct joining *joining;
    struct point *places; /* by end */
    int *junction;        /* by end: the first end that is there */
    int *head, *next;     /* each junction's ends, as a list */
    int *degree;          /* by junction: its free ends */
    int *original;        /* by piece: the first that is drawn alike */
    enum state *states;   /* by piece */
    int *walk;            /* the ends by which it has left its junctions */
    int *depth;           /* by junction: from 1 if it is on the walk */
};

static bool may_go_on(const struct graph *graph, int step) {
    return step % POLL_EVERY != 0 || !limits_reached(graph->joining->limits);
}

static double reach_of(const struct graph *graph, int end) {
    return graph->joining->reaches ? graph->joining->reaches[end / 2] : graph->joining->tolerance;
}

/* Ends are listed by the squares of a grid, which share buckets. `head` and `next` are free so far.
 */
static int *bucket_at(const struct graph *graph, double column, double row) {
    uint64_t hash = hash_mix((uint64_t)(int64_t)column * GOLDEN_RATIO_64 + (uint64_t)(int64_t)row);
    return &graph->head[(hash >> 32) * (uint64_t)(2 * graph->pieces->count) >> 32];
}

static void gather(struct graph *graph, int *link, int seed) {
    while (*link != NONE) {
        int end = *link;
        if (distance_between(graph->places[end], graph->places[seed]) >
            fmin(reach_of(graph, end), reach_of(graph, seed))) {
            link = &graph->next[end];
            continue;
        }
        graph->junction[end] = seed;
        graph->degree[seed]++;
        *link = graph->next[end];
    }
}

/* Each end that is in no junction yet gathers all such ends within reach. */
static bool find_junctions(struct graph *graph, int ends) {
    double tolerance = graph->joining->tolerance, side = fmax(16 * tolerance, 1e-9);
    for (int end = 0; end < ends; end++) {
        graph->places[end] = path_end(graph->pieces, end / 2, end % 2);
        graph->junction[end] = graph->head[end] = NONE;
        graph->states[end / 2] = graph->pieces->list[end / 2].is_closed ? TAKEN : FREE;
    }
    for (int end = 0; end < ends; end++) {
        int *bucket = bucket_at(graph, floor(graph->places[end].x / side),
                                floor(graph->places[end].y / side));
        if (graph->states[end / 2] == FREE) {
            graph->next[end] = *bucket;
            *bucket = end;
        }
    }
    for (int seed = 0; seed < ends; seed++) {
        struct box near = box_widened(box_at(graph->places[seed]), reach_of(graph, seed));
        double column = floor(near.low.x / side), row = floor(near.low.y / side);
        bool is_free = graph->junction[seed] == NONE && graph->states[seed / 2] == FREE;
        for (int i = 0; is_free && i <= (floor(near.high.x / side) > column); i++)
            for (int j = 0; j <= (floor(near.high.y / side) > row); j++)
                gather(graph, bucket_at(graph, column + i, row + j), seed);
        if (!may_go_on(graph, seed))
            return false;
    }
    return true;
}

static void find_met_pieces(struct graph *graph) {
    struct box *met = &graph->joining->met;
    *met = EMPTY_BOX;
    for (int piece = 0, end = 0; piece < graph->pieces->count; piece++, end += 2) {
        const struct path *path = &graph->pieces->list[piece];
        const int *at = &graph->junction[end];
        bool is_speck = at[0] == at[1] && path->length <= 2 * reach_of(graph, end);
        if (path->is_closed || graph->degree[at[0]] > 1 + is_speck ||
            graph->degree[at[1]] > 1 + is_speck)
            *met = box_united(*met, path->box);
        if (graph->joining->contour_of)
            graph->joining->contour_of[piece] = NONE;
    }
}

/* Of what stays the same in whichever direction, and from wherever, a piece is drawn. */
static uint64_t signature_of(const struct graph *graph, int piece, double grain) {
    const struct path *path = &graph->pieces->list[piece];
    const struct node *nodes = path_nodes(graph->pieces, piece);
    const int *junctions = graph->junction + cell(piece, 2, 0);
    double facts[] = {
        0, 0, path->length, path->box.low.x, path->box.low.y, path->box.high.x, path->box.high.y};
    for (int i = 0; i < path->segments && !path->is_closed; i++) {
        struct point middle = segment_place(&nodes[i], 0.5);
        double share = segment_length(&nodes[i]) / path->length;
        facts[0] += share * middle.x;
        facts[1] += share * middle.y;
    }
    uint64_t hash = hash_mix((uint64_t)junctions[0]) + hash_mix((uint64_t)junctions[1]);
    for (int i = 0; i < COUNT_OF(facts); i++)
        hash = hash_mix(hash + (uint64_t)llround(grain > 0 ? facts[i] / grain : 0));
    return hash;
}

static bool find_duplicates(struct graph *graph) {
    int count = graph->pieces->count;
    double grain = fmax(graph->joining->tolerance, 1e-6 * box_diagonal(paths_box(graph->pieces)));
    struct ranked *list;
    if (!ALLOCATE(&graph->arena, list, count))
        return false;
    for (int piece = 0; piece < count; piece++)
        list[piece] = (struct ranked){(double)(signature_of(graph, piece, grain) >> 11), piece};
    if (!may_go_on(graph, 0))
        return false;
    sort_ranked(list, count);
    for (int i = 0, first = 0; i < count; i++) {
        first = list[i].key == list[first].key ? first : i;
        graph->original[list[i].item] = (int)list[first].item;
        graph->joining->duplicates += first != i;
    }
    return may_go_on(graph, 0);
}

static void unjoin_branches(struct graph *graph, int ends) {
    for (int end = 0; end < ends; end++) {
        int first = graph->junction[end];
        if (first != NONE &&
            (graph->degree[first] != 2 ||
             (first / 2 != end / 2 && graph->original[first / 2] == graph->original[end / 2])))
            graph->junction[end] = end;
    }
}

/* Frees all that is in no contour yet. Each list is in the order of the file. */
static void list_free_ends(struct graph *graph, int ends) {
    for (int end = 0; end < ends; end++) {
        graph->head[end] = NONE;
        graph->degree[end] = 0;
    }
    for (int end = ends - 1; end >= 0; end--) {
        if (graph->states[end / 2] == TAKEN)
            continue;
        int at = graph->junction[end];
        graph->states[end / 2] = FREE;
        graph->next[end] = graph->head[at];
        graph->head[at] = end;
        graph->degree[at]++;
    }
}

/* A free end at the junction, or NONE. The file's next piece comes first, since it was probably
 * drawn as part of the same shape. `arrival` is a piece, or NONE. */
static int next_end(struct graph *graph, int junction, int arrival, bool may_turn_back) {
    int choice = NONE, fallback = NONE, *link = &graph->head[junction];
    for (int seen = 0; *link != NONE && seen < LOOK_AHEAD;) {
        int end = *link, piece = end / 2;
        if (graph->states[piece] != FREE) {
            *link = graph->next[end];
            continue;
        }
        if (arrival != NONE && graph->original[piece] == graph->original[arrival])
            fallback = end;
        else if (choice == NONE || piece == arrival + 1)
            choice = end;
        link = &graph->next[end];
        seen++;
    }
    return choice == NONE && may_turn_back ? fallback : choice;
}

/* A straight line bridges each gap, so that no piece moves. */
static void emit(struct graph *graph, const int *ends, int count) {
    struct path facts = {.is_closed =
                             graph->junction[ends[0]] == graph->junction[ends[count - 1] ^ 1],
                         .is_point = graph->pieces->list[ends[0] / 2].is_point};
    for (int i = 0; i < count; i++) {
        struct point from = graph->places[ends[i] ^ 1];
        double gap = distance_between(from, graph->places[ends[(i + 1) % count]]);
        paths_append(graph->contours, graph->pieces, ends[i] / 2, ends[i] % 2);
        if (graph->joining->contour_of)
            graph->joining->contour_of[ends[i] / 2] = graph->contours->count;
        if (i + 1 < count || facts.is_closed)
            facts.widest_gap = fmax(facts.widest_gap, gap);
    }
    paths_finish(graph->contours, facts);
}

/* A depth-first walk, which cuts a cycle off whenever it meets itself. */
static void take_cycles(struct graph *graph, int start) {
    int length = 0;
    graph->depth[start] = 1;
    for (int at = start;;) {
        int end = next_end(graph, at, length > 0 ? graph->walk[length - 1] / 2 : NONE, false);
        if (end == NONE) {
            graph->depth[at] = 0;
            if (length == 0)
                return;
            graph->states[graph->walk[--length] / 2] = IN_NO_CYCLE;
            at = graph->junction[graph->walk[length]];
            continue;
        }
        graph->states[end / 2] = TAKEN;
        graph->walk[length++] = end;
        at = graph->junction[end ^ 1];
        if (graph->depth[at] == 0) {
            graph->depth[at] = length + 1;
            continue;
        }
        int first = graph->depth[at] - 1;
        emit(graph, graph->walk + first, length - first);
        while (--length > first)
            graph->depth[graph->junction[graph->walk[length]]] = 0;
    }
}

static void take_trail(struct graph *graph, int at) {
    int length = 0;
    for (int end = next_end(graph, at, NONE, true); end != NONE;
         end = next_end(graph, at, end / 2, true)) {
        graph->states[end / 2] = TAKEN;
        graph->walk[length++] = end;
        graph->degree[at]--;
        at = graph->junction[end ^ 1];
        graph->degree[at]--;
    }
    if (length > 0)
        emit(graph, graph->walk, length);
}

/* Closed pieces need no joining. A tiny piece among other ends is left out, since the bridge
 * between them covers it, and one on its own is a stroke. */
static void take_closed_and_tiny(struct graph *graph) {
    for (int piece = 0; piece < graph->pieces->count; piece++) {
        const struct path *path = &graph->pieces->list[piece];
        int end = 2 * piece, junction = graph->junction[end];
        bool is_tiny =
            junction == graph->junction[end + 1] && path->length <= 2 * reach_of(graph, end);
        if (path->is_closed) {
            emit(graph, &end, 1);
        } else if (is_tiny && graph->degree[junction] == 2) {
            graph->junction[end + 1] = end + 1;
        } else if (is_tiny) {
            graph->states[piece] = TAKEN;
            graph->joining->tiny_pieces++;
        }
    }
}

static void decompose(struct graph *graph, int ends) {
    find_met_pieces(graph);
    if (graph->joining->joins_only_pairs)
        unjoin_branches(graph, ends);
    take_closed_and_tiny(graph);
    list_free_ends(graph, ends);
    for (int end = 0; end < ends; end += 2)
        if (graph->states[end / 2] == FREE)
            take_cycles(graph, graph->junction[end]);
    list_free_ends(graph, ends);
    /* A trail from one odd junction ends at another, and each must end some trail. */
    for (int end = 0; end < ends; end++)
        if (graph->degree[end] % 2 == 1)
            take_trail(graph, end);
    for (int end = 0; end < ends; end++)
        if (graph->degree[end] > 0)
            take_trail(graph, end);
}

/* Replaces the contours. */
static bool join_pieces(const struct paths *pieces, struct joining *joining,
                        struct paths *contours) {
    struct graph graph = {.arena = {.budget = pieces->arena->budget},
                          .pieces = pieces,
                          .contours = contours,
                          .joining = joining};
    struct arena *arena = &graph.arena;
    int ends = 2 * pieces->count;
    contours->count = contours->node_count = contours->settled = 0;
    joining->duplicates = joining->tiny_pieces = 0;
    if (ends > 0 && ALLOCATE(arena, graph.places, ends) && ALLOCATE(arena, graph.junction, ends) &&
        ALLOCATE(arena, graph.head, ends) && ALLOCATE(arena, graph.next, ends) &&
        ALLOCATE(arena, graph.degree, ends) && ALLOCATE(arena, graph.depth, ends) &&
        ALLOCATE(arena, graph.original, pieces->count) &&
        ALLOCATE(arena, graph.states, pieces->count) &&
        ALLOCATE(arena, graph.walk, pieces->count) && find_junctions(&graph, ends) &&
        find_duplicates(&graph))
        decompose(&graph, ends);
    arena_release(arena);
    return !arena->failed && !contours->arena->failed && !limits_reached(joining->limits);
}

/* How wide a gap may be bridged. A wider one may be a tab. */
#define EXACT_SHARE 1e-9   /* of the drawing's diagonal: rounding */
#define SHEET_SHARE 1e-5   /* of the diagonal of all that meets */
#define CONTOUR_SHARE 3e-4 /* of the diagonal of the contour that has the gap */

enum { MOST_TRIALS = 8 };

/* What meets depends on the tolerance, so that shrinks until a stray line no longer counts. */
static bool join_by_sheet(const struct paths *chains, struct joining *joining, double least,
                          struct paths *contours) {
    double next = SHEET_SHARE * box_diagonal(paths_box(chains));
    for (int trial = 0; trial < MOST_TRIALS && next < joining->tolerance; trial++) {
        joining->tolerance = next;
        if (!join_pieces(chains, joining, contours))
            return false;
        next = joining->met.low.x == INFINITY ? least : SHEET_SHARE * box_diagonal(joining->met);
    }
    return true;
}

/* A part far from the others must not lose its tabs either. */
static bool join_by_contours(const struct paths *chains, struct joining *joining,
                             struct arena *scratch, struct paths *contours) {
    bool is_too_wide = false;
    double *reaches;
    for (const struct path *path = contours->list; path < contours->list + contours->count; path++)
        is_too_wide |= path->widest_gap > CONTOUR_SHARE * box_diagonal(path->box);
    if (!is_too_wide)
        return true;
    if (!ALLOCATE(scratch, reaches, chains->count))
        return false;
    for (int chain = 0; chain < chains->count; chain++) {
        int contour = joining->contour_of[chain];
        const struct path *whole = contour == NONE || contour == contours->count
                                       ? &chains->list[chain]
                                       : &contours->list[contour];
        reaches[chain] = fmin(joining->tolerance, CONTOUR_SHARE * box_diagonal(whole->box));
    }
    joining->reaches = reaches;
    return join_pieces(chains, joining, contours);
}

static double exact_tolerance(const struct paths *pieces) {
    double longest = 0;
    for (const struct path *path = pieces->list; path < pieces->list + pieces->count; path++)
        longest = fmax(longest, path->length);
    return fmin(EXACT_SHARE * box_diagonal(paths_box(pieces)), SHEET_SHARE * longest);
}

/* Plain chains come first, so that a curve drawn in steps below the tolerance stays whole. */
bool make_contours(const struct drawing_input *input, const struct paths *pieces,
                   struct drawing *drawing) {
    struct arena scratch = {.budget = input->limits->budget};
    struct paths chains = {.arena = &scratch}, *contours = &drawing->contours;
    double given = input->options->tolerance;
    struct joining loose = {.limits = input->limits, .tolerance = given > 0 ? given : INFINITY},
                   exact = {.limits = input->limits,
                            .tolerance = fmin(exact_tolerance(pieces), loose.tolerance),
                            .joins_only_pairs = true};
    bool is_joined = join_pieces(pieces, &exact, &chains) &&
                     (given > 0 || chains.count == 0
                          ? join_pieces(&chains, &loose, contours)
                          : ALLOCATE(&scratch, loose.contour_of, chains.count) &&
                                join_by_sheet(&chains, &loose, exact.tolerance, contours) &&
                                join_by_contours(&chains, &loose, &scratch, contours));
    drawing->tolerance = loose.tolerance;
    arena_release(&scratch);
    int duplicates = int_max(exact.duplicates, loose.duplicates),
        tiny_pieces = exact.tiny_pieces + loose.tiny_pieces;
    if (is_joined && duplicates > 0)
        notify(input->notices, "%s: kept %d duplicate piece%s, to be cut again", input->file,
               duplicates, plural(duplicates));
    if (is_joined && tiny_pieces > 0)
        notify(input->notices, "%s: bridged %d piece%s no longer than the tolerance", input->file,
               tiny_pieces, plural(tiny_pieces));
    return is_joined;
}
