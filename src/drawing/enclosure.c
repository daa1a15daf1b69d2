/* Orders what lies in an area that several contours enclose together. It is enough that one way
 * from that area to the outside is still uncut, but an order can only name a particular way. So the
 * cuts are undone one by one, from the outside in, and each is put before the undone contours on
 * its way out. No pair points the other way, so the order has no cycle. */
#include "drawing/order.h"

#include <limits.h>

enum { DETACHED = INT_MAX };

/* A queue of numbers. Zeroed, it is empty. */
struct queue {
    int *items;
    int first, end;
};

static void queue_push(struct queue *queue, struct arena *arena, int item) {
    if (queue->first == queue->end)
        queue->first = queue->end = 0;
    if (RESERVE(arena, queue->items, queue->end + 1))
        queue->items[queue->end++] = item;
}

static bool queue_pop(struct queue *queue, int *item) {
    if (queue->first == queue->end)
        return false;
    *item = queue->items[queue->first++];
    return true;
}

/* Which faces are attached to the outside, while the cuts are undone from the last on. An edge
 * holds once all of its contours are undone. A failure to allocate shows in the arena. */
struct attachment {
    const struct arrangement *arrangement;
    struct arena *arena;
    int *cuts; /* by edge: its contours that are not undone */
    /* By face: the first edge of its way to the outside, and the contours that the way crosses; or
     * DETACHED. That way crosses as few as any. */
    int *exit, *crossings;
    int *loose_edges;     /* by contour: those with no attached face on either side */
    struct queue changed; /* contours whose edges have changed, some twice; the caller empties it */
    struct queue faces;
    int *face_trial, *edge_trial, trial; /* the last trial that reached each */
    int64_t trial_steps;
};

static int face_beyond(const struct edge *edge, int face) {
    return edge->faces[edge->faces[0] == face];
}

/* After this many steps, about a second, trials count only what is attached already. That makes
 * the choice of a sequence poorer, but no sequence wrong. */
enum { MOST_TRIAL_STEPS = 100000000 };

static bool is_attached(const struct attachment *attachment, int face) {
    return attachment->crossings[face] != DETACHED;
}

static void attach(struct attachment *attachment, int face) {
    const struct arrangement *arrangement = attachment->arrangement;
    FOR_EACH_VALUE(edge, &arrangement->edges_of_face, face) {
        int other = face_beyond(&arrangement->edges[edge], face);
        if (other != face && is_attached(attachment, other))
            continue;
        FOR_EACH_VALUE(contour, &arrangement->paths_of_edge, edge) {
            attachment->loose_edges[contour]--;
            queue_push(&attachment->changed, attachment->arena, contour);
        }
    }
}

/* With every contour cut. It has its first two members. */
static bool attachment_init(struct attachment *attachment, int contours) {
    const struct arrangement *arrangement = attachment->arrangement;
    struct arena *arena = attachment->arena;
    if (!ALLOCATE(arena, attachment->cuts, arrangement->edge_count) ||
        !ALLOCATE(arena, attachment->edge_trial, arrangement->edge_count) ||
        !ALLOCATE(arena, attachment->exit, arrangement->face_count) ||
        !ALLOCATE(arena, attachment->crossings, arrangement->face_count) ||
        !ALLOCATE(arena, attachment->face_trial, arrangement->face_count) ||
        !ALLOCATE(arena, attachment->loose_edges, contours))
        return false;
    for (int edge = 0; edge < arrangement->edge_count; edge++) {
        attachment->cuts[edge] = arrangement->edges[edge].path_count;
        FOR_EACH_VALUE(contour, &arrangement->paths_of_edge, edge) {
            attachment->loose_edges[contour]++;
        }
    }
    for (int face = 0; face < arrangement->face_count; face++)
        attachment->crossings[face] = face == OUTER_FACE ? 0 : DETACHED;
    attach(attachment, OUTER_FACE);
    return !arena->failed;
}

/* Gives a face beside the edge a way through it, if that is shorter than the one it has. */
static void relax(struct attachment *attachment, int index) {
    const struct edge *edge = &attachment->arrangement->edges[index];
    int *crossings = attachment->crossings;
    int near = edge->faces[crossings[edge->faces[1]] < crossings[edge->faces[0]]],
        far = face_beyond(edge, near);
    if (attachment->cuts[index] > 0 || !is_attached(attachment, near) ||
        crossings[near] + edge->path_count >= crossings[far])
        return;
    if (!is_attached(attachment, far))
        attach(attachment, far);
    crossings[far] = crossings[near] + edge->path_count;
    attachment->exit[far] = index;
    queue_push(&attachment->faces, attachment->arena, far);
}

static void attachment_undo(struct attachment *attachment, int contour) {
    const struct arrangement *arrangement = attachment->arrangement;
    FOR_EACH_VALUE(edge, &arrangement->edges_of_path, contour) {
        attachment->cuts[edge]--;
        relax(attachment, edge);
        if (attachment->cuts[edge] != 1)
            continue;
        FOR_EACH_VALUE(other, &arrangement->paths_of_edge, edge) {
            queue_push(&attachment->changed, attachment->arena, other);
        }
    }
    for (int face; queue_pop(&attachment->faces, &face);) {
        FOR_EACH_VALUE(edge, &arrangement->edges_of_face, face) {
            relax(attachment, edge);
        }
    }
}

static bool is_reached(const struct attachment *attachment, int face) {
    return is_attached(attachment, face) || attachment->face_trial[face] == attachment->trial;
}

static void try_edge(struct attachment *attachment, int edge) {
    const int *faces = attachment->arrangement->edges[edge].faces;
    bool holds = attachment->cuts[edge] == (attachment->edge_trial[edge] == attachment->trial);
    bool is_first_reached = is_reached(attachment, faces[0]);
    if (++attachment->trial_steps > MOST_TRIAL_STEPS || !holds ||
        is_first_reached == is_reached(attachment, faces[1]))
        return;
    attachment->face_trial[faces[is_first_reached]] = attachment->trial;
    queue_push(&attachment->faces, attachment->arena, faces[is_first_reached]);
}

/* The share of its length that would be attached if it were undone next. */
static double attachment_try(struct attachment *attachment, int contour) {
    const struct arrangement *arrangement = attachment->arrangement;
    double length = 0, attached = 0;
    attachment->trial++;
    FOR_EACH_VALUE(edge, &arrangement->edges_of_path, contour) {
        attachment->edge_trial[edge] = attachment->trial;
        try_edge(attachment, edge);
    }
    for (int face; queue_pop(&attachment->faces, &face);) {
        FOR_EACH_VALUE(edge, &arrangement->edges_of_face, face) {
            try_edge(attachment, edge);
        }
    }
    FOR_EACH_VALUE(index, &arrangement->edges_of_path, contour) {
        const struct edge *edge = &arrangement->edges[index];
        length += edge->length;
        if (is_reached(attachment, edge->faces[0]) || is_reached(attachment, edge->faces[1]))
            attached += edge->length;
    }
    return attached / length;
}

/* Just over half, so that rounding does not decide for a hole whose centre is on an edge. */
#define MOST_OF_IT 0.505

struct contour_state {
    int successors; /* that are not undone */
    bool is_undone, is_ready, awaits_trial;
    double share; /* that was attached in its last trial */
};

struct enclosure {
    struct ordering *ordering;
    enum order_rule rule;
    struct arena arena;
    struct attachment attachment;
    struct contour_state *states;
    struct multimap predecessors;
    struct queue ready;  /* attached along their whole length */
    struct queue trials; /* these may be so once they are undone */
    int words;
    word_t *later; /* by contour, once it is undone: itself, and all that must come after it */
    int *held_for; /* by face, from 1: a contour that comes before all on the face's way out */
    struct unattached *unattached;
};

static word_t *later_than(const struct enclosure *enclosure, int contour) {
    return enclosure->later + cell(contour, enclosure->words, 0);
}

/* Whether the order keeps the face attached while the contour is cut. With `must_hold`, the order
 * is extended so that it does. */
static bool is_held(struct enclosure *enclosure, int contour, int start, bool must_hold) {
    const struct attachment *attachment = &enclosure->attachment;
    word_t *later = later_than(enclosure, contour);
    if (attachment->crossings[start] == DETACHED)
        return false;
    for (int face = start; face != OUTER_FACE && enclosure->held_for[face] != contour + 1;) {
        int edge = attachment->exit[face];
        FOR_EACH_VALUE(other, &attachment->arrangement->paths_of_edge, edge) {
            if (bits_has(later, other))
                continue;
            if (!must_hold || !ordering_add(enclosure->ordering, contour, other, enclosure->rule))
                return false;
            bits_unite(later, later_than(enclosure, other), enclosure->words);
        }
        face = face_beyond(&attachment->arrangement->edges[edge], face);
    }
    enclosure->held_for[start] = contour + 1;
    return true;
}

static bool is_edge_held(struct enclosure *enclosure, int contour, const struct edge *edge) {
    return is_held(enclosure, contour, edge->faces[0], false) ||
           is_held(enclosure, contour, edge->faces[1], false);
}

/* A face whose way out crosses the contour itself lies along more of it than one edge, so holding
 * that one takes fewer pairs. Otherwise it is the one with the shorter way. */
static int face_to_hold(const struct attachment *attachment, int contour, const struct edge *edge) {
    const int *faces = edge->faces, *crossings = attachment->crossings;
    bool nearer = crossings[faces[1]] < crossings[faces[0]];
    if (crossings[faces[!nearer]] != DETACHED) {
        FOR_EACH_VALUE(other, &attachment->arrangement->paths_of_edge,
                       attachment->exit[faces[!nearer]]) {
            if (other == contour)
                return faces[!nearer];
        }
    }
    return faces[nearer];
}

/* The share of its length that the order does not keep attached. */
static double unheld_share(struct enclosure *enclosure, int contour) {
    const struct arrangement *arrangement = enclosure->attachment.arrangement;
    double length = 0, unheld = 0;
    FOR_EACH_VALUE(index, &arrangement->edges_of_path, contour) {
        const struct edge *edge = &arrangement->edges[index];
        length += edge->length;
        unheld += is_edge_held(enclosure, contour, edge) ? 0 : edge->length;
    }
    return unheld / length;
}

static void extend_order(struct enclosure *enclosure, int contour) {
    const struct clustering *clusters = &enclosure->ordering->order;
    const struct arrangement *arrangement = enclosure->attachment.arrangement;
    word_t *later = later_than(enclosure, contour);
    bits_add(later, contour);
    FOR_EACH_BIT (after, clusters_after(clusters, contour), enclosure->words)
        if (!bits_has(later, after))
            bits_unite(later, later_than(enclosure, after), enclosure->words);
    if (unheld_share(enclosure, contour) < MOST_OF_IT)
        return;
    FOR_EACH_VALUE(index, &arrangement->edges_of_path, contour) {
        const struct edge *edge = &arrangement->edges[index];
        if (!is_edge_held(enclosure, contour, edge))
            is_held(enclosure, contour, face_to_hold(&enclosure->attachment, contour, edge), true);
    }
    if (unheld_share(enclosure, contour) >= MOST_OF_IT && enclosure->unattached->count++ == 0)
        enclosure->unattached->first = contour;
}

static void reconsider(struct enclosure *enclosure, int contour) {
    struct contour_state *state = &enclosure->states[contour];
    if (state->is_undone || state->is_ready || state->successors > 0)
        return;
    state->is_ready = enclosure->attachment.loose_edges[contour] == 0;
    if (state->is_ready || !state->awaits_trial)
        queue_push(state->is_ready ? &enclosure->ready : &enclosure->trials, &enclosure->arena,
                   contour);
    state->awaits_trial = true;
}

/* One that is wholly attached spoils nothing, so a choice is needed only if there is none. Then it
 * is the one that is attached the most. */
static int next_to_undo(struct enclosure *enclosure, struct limits *limits) {
    struct contour_state *states = enclosure->states;
    int contour, best = NONE;
    while (queue_pop(&enclosure->attachment.changed, &contour))
        reconsider(enclosure, contour);
    if (queue_pop(&enclosure->ready, &contour))
        return contour;
    while (queue_pop(&enclosure->trials, &contour) && !limits_reached(limits)) {
        if (states[contour].is_undone)
            continue;
        states[contour].awaits_trial = false;
        states[contour].share = attachment_try(&enclosure->attachment, contour);
        if (states[contour].share == 1)
            return contour;
    }
    for (contour = 0; contour < enclosure->ordering->order.count; contour++)
        if (!states[contour].is_undone && states[contour].successors == 0 &&
            (best == NONE || states[contour].share > states[best].share))
            best = contour;
    return best;
}

static bool prepare(struct enclosure *enclosure) {
    const struct clustering *clusters = &enclosure->ordering->order;
    struct arena *arena = &enclosure->arena;
    if (!attachment_init(&enclosure->attachment, clusters->count) ||
        !ALLOCATE(arena, enclosure->states, clusters->count) ||
        !ALLOCATE(arena, enclosure->later, cell(clusters->count, enclosure->words, 0)) ||
        !ALLOCATE(arena, enclosure->held_for, enclosure->attachment.arrangement->face_count) ||
        !multimap_init(&enclosure->predecessors, arena, clusters->count))
        return false;
    for (int contour = 0; contour < clusters->count; contour++) {
        FOR_EACH_BIT (after, clusters_after(clusters, contour), enclosure->words) {
            enclosure->states[contour].successors++;
            if (!multimap_add(&enclosure->predecessors, arena, after, contour))
                return false;
        }
    }
    return true;
}

bool keep_attached(struct ordering *ordering, const struct arrangement *arrangement,
                   enum order_rule rule, struct unattached *unattached) {
    struct limits *limits = ordering->input->limits;
    struct enclosure enclosure = {
        .ordering = ordering,
        .rule = rule,
        .arena.budget = limits->budget,
        .attachment = {.arrangement = arrangement, .arena = &enclosure.arena},
        .words = bits_words(ordering->order.count),
        .unattached = unattached};
    bool is_sound = prepare(&enclosure);
    for (int step = 0; is_sound && step < ordering->order.count; step++) {
        int contour = next_to_undo(&enclosure, limits);
        enclosure.states[contour].is_undone = true;
        attachment_undo(&enclosure.attachment, contour);
        extend_order(&enclosure, contour);
        FOR_EACH_VALUE(before, &enclosure.predecessors, contour) {
            enclosure.states[before].successors--;
            reconsider(&enclosure, before);
        }
        is_sound = !enclosure.arena.failed && !ordering->arena->failed && !limits_reached(limits);
    }
    arena_release(&enclosure.arena);
    return is_sound;
}
