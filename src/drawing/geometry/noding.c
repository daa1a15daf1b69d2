/* Merges close places and splits chords where they meet, in rounds, since each may move a chord. */
#include "drawing/geometry/regions.h"

enum {
    /* Real drawings settle in three. After the last, what still crosses is taken not to meet. */
    MOST_ROUNDS = 8,
    MANY_REPEATS = 8, /* chords for each place */
    POLL_EVERY = 256,
    TESTS_PER_COMPARISON = 8 /* of two chords, which takes as long as that many of two boxes */
};

struct round {
    struct noding *noding;
    struct arena arena;
    struct ranked *splits; /* a place, by its chord plus half its share of that chord */
    int split_count;
    int *last_toucher; /* by path, from 1 */
};

static bool has_room(struct noding *noding, int count) {
    noding->is_too_large |= count > MOST_CHORDS;
    return !noding->is_too_large;
}

static bool add_place(struct noding *noding, struct point place) {
    if (!RESERVE(noding->arena, noding->places, noding->place_count + 1))
        return false;
    noding->places[noding->place_count++] = place;
    return true;
}

static bool add_chord(struct noding *noding, struct chord chord) {
    if (!has_room(noding, noding->chord_count + 1) ||
        !RESERVE(noding->arena, noding->chords, noding->chord_count + 1))
        return false;
    noding->chords[noding->chord_count++] = chord;
    return true;
}

/* A chord that is being drawn out from the last place. */
struct stretch {
    int path;
    struct point end;
    double length; /* along the path */
};

static bool end_stretch(struct noding *noding, struct stretch *stretch) {
    int last = noding->place_count - 1;
    stretch->length = 0;
    return add_place(noding, stretch->end) &&
           add_chord(noding, (struct chord){{last, last + 1}, stretch->path, true});
}

static double squared_distance(struct point a, struct point b) {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

/* A path of length l between places d apart stays within sqrt(l^2 - d^2) / 2 of their chord. That
 * is kept to a quarter of the reach. */
static bool extend_stretch(struct noding *noding, struct stretch *stretch, struct point place) {
    double step = sqrt(squared_distance(stretch->end, place)), length = stretch->length + step;
    double excess =
        length * length - squared_distance(noding->places[noding->place_count - 1], place);
    if (4 * excess > noding->reach * noding->reach && !end_stretch(noding, stretch))
        return false;
    stretch->end = place;
    stretch->length += step;
    return true;
}

/* An arc is first cut into steps that stay within a quarter of the reach. */
static bool flatten(struct noding *noding, const struct paths *paths, int path) {
    const struct node *nodes = path_nodes(paths, path);
    struct stretch stretch = {.path = path, .end = node_place(nodes)};
    if (!add_place(noding, stretch.end))
        return false;
    for (int i = 0; i < paths->list[path].segments; i++) {
        double angle = fabs(segment_angle(&nodes[i]));
        int steps =
            angle == 0 ? 1 : 1 + (int)sqrt(angle * segment_length(&nodes[i]) / (2 * noding->reach));
        for (int step = 1; step <= steps; step++)
            if (!extend_stretch(noding, &stretch,
                                step < steps ? segment_place(&nodes[i], (double)step / steps)
                                             : node_place(&nodes[i + 1])))
                return false;
    }
    return end_stretch(noding, &stretch);
}

/* Each place stays, or goes to an earlier one that does. So what earlier rounds settled never
 * moves. */
static bool merge_places(struct round *round) {
    struct noding *noding = round->noding;
    struct box_index index;
    struct box *boxes;
    int *target; /* by place: its new number plus 1 */
    int count = noding->place_count, kept = 0;
    if (!ALLOCATE(&round->arena, boxes, count) || !ALLOCATE(&round->arena, target, count))
        return false;
    for (int i = 0; i < count; i++)
        boxes[i] = box_at(noding->places[i]);
    if (!box_index_build(&index, &round->arena, boxes, count))
        return false;
    for (int i = 0; i < count; i++) {
        if (i % POLL_EVERY == 0 && limits_reached(noding->limits))
            return false;
        if (target[i])
            continue;
        noding->places[kept++] = boxes[i].low;
        for (int k = box_index_search(&index, box_widened(boxes[i], noding->reach)); k-- > 0;)
            if (!target[index.found[k]] &&
                distance_between(boxes[i].low, boxes[index.found[k]].low) <= noding->reach)
                target[index.found[k]] = kept;
    }
    noding->place_count = kept;
    kept = 0;
    for (int i = 0; i < noding->chord_count; i++) {
        struct chord chord = noding->chords[i];
        chord.ends[0] = target[chord.ends[0]] - 1;
        chord.ends[1] = target[chord.ends[1]] - 1;
        if (chord.ends[0] != chord.ends[1])
            noding->chords[kept++] = chord;
    }
    noding->chord_count = kept;
    return true;
}

struct ranked *sort_chords(const struct noding *noding, struct arena *arena) {
    struct ranked *list;
    if (!ALLOCATE(arena, list, noding->chord_count))
        return NULL;
    for (int i = 0; i < noding->chord_count; i++) {
        const int *ends = noding->chords[i].ends;
        double key = fmin(ends[0], ends[1]) * noding->place_count + fmax(ends[0], ends[1]);
        list[i] = (struct ranked){key, i};
    }
    sort_ranked(list, noding->chord_count);
    return list;
}

/* Copies of a line become one path that runs to and fro, whose chords would all be compared. */
static bool drop_repeats(struct round *round) {
    struct noding *noding = round->noding;
    int count = noding->chord_count;
    if (count < MANY_REPEATS * noding->place_count)
        return true;
    const struct ranked *list = sort_chords(noding, &round->arena);
    if (!list)
        return false;
    for (int i = count - 1; i > 0; i--) {
        struct chord *chord = &noding->chords[list[i].item],
                     *before = &noding->chords[list[i - 1].item];
        if (list[i].key == list[i - 1].key && chord->path == before->path) {
            before->is_new |= chord->is_new;
            chord->path = -1;
        }
    }
    noding->chord_count = 0;
    for (int i = 0; i < count; i++)
        if (noding->chords[i].path >= 0)
            noding->chords[noding->chord_count++] = noding->chords[i];
    return true;
}

/* Where a place lies beside a chord: after which share of it, and how far to its left, in lengths
 * of the chord. */
struct offset {
    double along, across;
    bool is_on; /* it is within reach of the chord, and between its ends */
};

static struct offset offset_of(const struct noding *noding, const struct chord *chord, int place) {
    struct point from = noding->places[chord->ends[0]], to = noding->places[chord->ends[1]],
                 at = noding->places[place];
    double dx = to.x - from.x, dy = to.y - from.y, x = at.x - from.x, y = at.y - from.y,
           squared = dx * dx + dy * dy;
    struct offset offset = {(x * dx + y * dy) / squared, (y * dx - x * dy) / squared, false};
    offset.is_on = place != chord->ends[0] && place != chord->ends[1] && offset.along > 0 &&
                   offset.along < 1 &&
                   offset.across * offset.across * squared <= noding->reach * noding->reach;
    return offset;
}

static void add_split(struct round *round, int chord, double share, int place) {
    if (has_room(round->noding, round->noding->chord_count + round->split_count) &&
        RESERVE(&round->arena, round->splits, round->split_count + 1))
        round->splits[round->split_count++] = (struct ranked){chord + share / 2, place};
}

/* Notes where they must be split, and returns whether they meet. */
static bool compare(struct round *round, const int pair[2]) {
    struct noding *noding = round->noding;
    double shares[2];
    bool touch = false, cross = true;
    for (int i = 0; i < 2; i++) {
        const struct chord *own = &noding->chords[pair[i]], *other = &noding->chords[pair[!i]];
        struct offset ends[2];
        for (int end = 0; end < 2; end++) {
            ends[end] = offset_of(noding, own, other->ends[end]);
            if (ends[end].is_on)
                add_split(round, pair[i], ends[end].along, other->ends[end]);
            touch = touch || ends[end].is_on || own->ends[0] == other->ends[end] ||
                    own->ends[1] == other->ends[end];
        }
        cross = cross && ends[0].across * ends[1].across < 0;
        shares[!i] = cross ? ends[0].across / (ends[0].across - ends[1].across) : 0;
    }
    if (touch || !cross)
        return touch;
    const int *ends = noding->chords[pair[0]].ends;
    struct point from = noding->places[ends[0]], to = noding->places[ends[1]];
    for (int i = 0; i < 2; i++)
        add_split(round, pair[i], shares[i], noding->place_count);
    add_place(noding, (struct point){from.x + shares[0] * (to.x - from.x),
                                     from.y + shares[0] * (to.y - from.y), 0});
    return true;
}

static void note_touching(struct round *round, int path, int other) {
    struct noding *noding = round->noding;
    if (path == other || round->last_toucher[other] == path + 1 ||
        !has_room(noding, noding->touching.count))
        return;
    round->last_toucher[other] = path + 1;
    multimap_add(&noding->touching, noding->arena, path, other);
    multimap_add(&noding->touching, noding->arena, other, path);
}

static bool find_splits(struct round *round) {
    struct noding *noding = round->noding;
    const struct chord *chords = noding->chords;
    struct box_index index;
    struct box *boxes;
    if (!ALLOCATE(&round->arena, boxes, noding->chord_count))
        return false;
    for (int i = 0; i < noding->chord_count; i++)
        boxes[i] =
            box_with(box_at(noding->places[chords[i].ends[0]]), noding->places[chords[i].ends[1]]);
    if (!box_index_build(&index, &round->arena, boxes, noding->chord_count))
        return false;
    for (int i = 0; i < noding->chord_count; i++) {
        struct box near = box_widened(boxes[i], noding->reach);
        for (int k = chords[i].is_new ? box_index_search(&index, near) : 0; k-- > 0;) {
            int other = index.found[k];
            if (other <= i && chords[other].is_new)
                continue;
            noding->tests += TESTS_PER_COMPARISON;
            if (compare(round, (int[]){i, other}))
                note_touching(round, chords[i].path, chords[other].path);
        }
        noding->is_too_large |= noding->tests + index.tests > MOST_BOX_TESTS;
        if (noding->is_too_large || round->arena.failed || noding->arena->failed ||
            (i % POLL_EVERY == 0 && limits_reached(noding->limits)))
            return false;
    }
    noding->tests += index.tests;
    return true;
}

static bool split_chords(struct round *round) {
    struct noding *noding = round->noding;
    struct chord *whole = noding->chords;
    int count = noding->chord_count;
    noding->chords = NULL;
    noding->chord_count = 0;
    sort_ranked(round->splits, round->split_count);
    for (int i = 0, next = 0; i < count; i++) {
        struct chord rest = whole[i];
        rest.is_new = false;
        for (; next < round->split_count && round->splits[next].key < i + 1; next++) {
            int place = (int)round->splits[next].item;
            if (place != rest.ends[0] &&
                !add_chord(noding, (struct chord){{rest.ends[0], place}, rest.path, true}))
                return false;
            rest = (struct chord){{place, rest.ends[1]}, rest.path, true};
        }
        if (!add_chord(noding, rest))
            return false;
    }
    arena_free(noding->arena, whole);
    return true;
}

bool node_paths(struct noding *noding, const struct paths *paths) {
    bool is_sound = multimap_init(&noding->touching, noding->arena, paths->count);
    for (int path = 0; path < paths->count && is_sound; path++)
        is_sound = flatten(noding, paths, path) && !limits_reached(noding->limits);
    for (int rounds = 0; is_sound; rounds++) {
        struct round round = {.noding = noding, .arena.budget = noding->arena->budget};
        is_sound = merge_places(&round) && drop_repeats(&round) && !limits_reached(noding->limits);
        arena_reset(&round.arena);
        if (is_sound && noding->chord_count > 0 && rounds < MOST_ROUNDS)
            is_sound = ALLOCATE(&round.arena, round.last_toucher, paths->count) &&
                       find_splits(&round) && (round.split_count == 0 || split_chords(&round));
        arena_release(&round.arena);
        if (round.split_count == 0)
            break;
    }
    return is_sound;
}
