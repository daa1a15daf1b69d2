/* What lies where among paths: near a box, inside a closed path, or in a face that paths enclose.
 */
#ifndef DRAWING_GEOMETRY_REGIONS_H
#define DRAWING_GEOMETRY_REGIONS_H

#include "base/limits.h"
#include "base/sort.h"
#include "drawing/geometry/path.h"
#include "model/kdtree.h"

/* For each of a range of numbers, a list of other numbers, the last added first. Entries count from
 * 1, and 0 ends a list. */
struct multimap {
    int *first; /* by key */
    struct multimap_entry {
        int value, next;
    } * entries;
    int count;
};

static inline bool multimap_init(struct multimap *map, struct arena *arena, int keys) {
    *map = (struct multimap){0};
    return ALLOCATE(arena, map->first, keys) && RESERVE(arena, map->entries, 1);
}

/* Does nothing if it is the value that was last added to that key. False with no memory. */
static inline bool multimap_add(struct multimap *map, struct arena *arena, int key, int value) {
    if (map->first[key] && map->entries[map->first[key]].value == value)
        return true;
    if (!RESERVE(arena, map->entries, map->count + 2))
        return false;
    map->entries[++map->count] = (struct multimap_entry){value, map->first[key]};
    map->first[key] = map->count;
    return true;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares `name` */
#define FOR_EACH_VALUE(name, map, key)                                                             \
    for (int name##_entry = (map)->first[key], name;                                               \
         name = (map)->entries[name##_entry].value, name##_entry;                                  \
         name##_entry = (map)->entries[name##_entry].next)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Finds the boxes that overlap a given one, by a k-d tree of their centres. */
struct box_index {
    const struct box *boxes;
    struct kdtree tree;
    struct box *bounds; /* by node: around its boxes */
    int *found;
    int64_t tests; /* of two boxes, in all searches */
};

/* Of at least one box. They must outlive it. */
bool box_index_build(struct box_index *index, struct arena *arena, const struct box *boxes,
                     int count);

/* Lists them in `found`, and returns how many. */
int box_index_search(struct box_index *index, struct box box);

enum side { OUTSIDE, ON_EDGE, INSIDE };

/* A closed path in chords, which are listed by the horizontal strips that they come near. */
struct polygon {
    struct arena *arena;
    struct point *corners;
    int chords;
    struct box box; /* with the margin */
    double margin;
    int strips, *first, *listed;
};

/* Sets its margin and its box. */
void polygon_fit(struct polygon *polygon, const struct path *path, double tolerance);

/* After that. It must have its arena, and may have held another path. False with no memory. */
bool polygon_trace(struct polygon *polygon, const struct paths *paths, int index);

/* Within the margin of a chord it is ON_EDGE. */
enum side polygon_side(const struct polygon *polygon, struct point place);

/* OUTSIDE if any of it is, and otherwise INSIDE if any of it is. */
enum side polygon_side_of_path(const struct polygon *polygon, const struct paths *paths, int index);

/* Noding: paths become straight chords that meet only at their ends. Whatever comes within `reach`
 * of another place or chord is snapped to it. */

/* Beyond these it gives up. They keep it to a few seconds. */
enum { MOST_CHORDS = 2000000, MOST_BOX_TESTS = 300000000 };

struct chord {
    int ends[2]; /* places */
    int path;
    bool is_new; /* it has not been compared with the others since it last changed */
};

struct noding {
    struct arena *arena;
    struct limits *limits;
    double reach;
    struct point *places;
    struct chord *chords; /* in the order of their paths. One smaller than `reach` has none. */
    int place_count, chord_count;
    struct multimap touching; /* by path: the others that it touches or crosses, some twice */
    int64_t tests;            /* of two boxes, in all rounds */
    bool is_too_large;
};

/* The chords, with one key for those that have the same ends. NULL with no memory. */
struct ranked *sort_chords(const struct noding *noding, struct arena *arena);

/* Fills one that has only its first three members. False with no memory, at a limit, or if it is
 * too large. */
bool node_paths(struct noding *noding, const struct paths *paths);

/* The faces into which noded paths divide the plane, and the edges between those. */
enum { OUTER_FACE = 0 };

struct edge {
    int faces[2]; /* on its two sides; they may be the same */
    int path_count;
    double length;
};

/* A path with no chord gets an edge of its own, which lies in one face. Some faces have no edge. */
struct arrangement {
    struct edge *edges;
    int edge_count, face_count;
    int enclosed_count; /* the faces that have an edge, but for the outer one */
    struct multimap paths_of_edge, edges_of_path, edges_of_face;
};

/* In the noding's arena. False with no memory, or at a limit. */
bool arrange_paths(struct arrangement *arrangement, const struct noding *noding,
                   const struct paths *paths);

#endif
