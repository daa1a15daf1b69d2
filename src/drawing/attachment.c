/* Keeps shortest ways from the faces to the outside, as more edges come to hold. */
#include "drawing/attachment.h"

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

bool attachment_init(struct attachment *attachment, int contours) {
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

void attachment_undo(struct attachment *attachment, int contour) {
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

double attachment_try(struct attachment *attachment, int contour) {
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
