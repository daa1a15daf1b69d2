/* The potentials of patterns as a completion bound. The slots that a route has visited give its
 * lane in each pattern. The rest of the route then rises from its vertex's potentials in those
 * lanes to the depot's, which are 0. So a prefix pays its true rises, and not the greatest.
 *
 * A member's potential is the same in the lane that leads into it and in the one that leads out. So
 * a state's lanes serve its last vertices and its next ones alike. */
#ifndef BOUND_FLOW_PATTERN_TABLE_H
#define BOUND_FLOW_PATTERN_TABLE_H

#include "bound/flow/potentials.h"

enum { LANE_CODES = 1024 };

struct pattern_table {
    int count, width, n, slots; /* count is 0 with no table */
    enum instruction_set isa;
    struct pattern *list;
    int *place;      /* by vertex. It follows a good route, so that a state needs few blocks. */
    int32_t *values; /* by block of places, pattern, lane and place */

    /* The codes of an ideal's members add up to a number that tells it from the others. */
    uint16_t *codes; /* by slot and pattern */
    uint8_t *lanes;  /* by pattern and sum */
};

/* Both are false with no memory, and the second for damage. The values of each vertex are below
 * 2^28 together. */
bool pattern_table_fill(struct pattern_table *table, struct arena *arena,
                        const struct potentials *potentials);
bool pattern_table_archive(struct pattern_table *table, struct arena *arena,
                           const struct form *form, struct archive *archive);

static inline int64_t pattern_table_size(const struct pattern_table *table) {
    return cell(whole_blocks(table->n + LANE_BLOCK - 1), table->count * table->width, 0);
}

/* One thread's view of one state. It adds up a block of vertices when one of them is asked for. */
struct lane_cursor {
    const struct pattern_table *table;
    int *rows;     /* by pattern: where its lane begins, in a block */
    int32_t *sums; /* by place */
    word_t *has_block;
};

/* It is zeroed, or has been used and then keeps its memory. */
bool lane_cursor_init(struct lane_cursor *cursor, struct arena *arena,
                      const struct pattern_table *table);

/* With `is_suffix`, the state has the slots that are still to come. */
void lane_cursor_enter(const struct lane_cursor *cursor, const word_t *state, bool is_suffix);
void lane_cursor_add_up(const struct lane_cursor *cursor, int block);

/* Of all patterns together. */
static inline int32_t lane_cursor_potential(const struct lane_cursor *cursor, int vertex) {
    int place = cursor->table->place[vertex];
    if (!bits_has(cursor->has_block, place / LANE_BLOCK))
        lane_cursor_add_up(cursor, place / LANE_BLOCK);
    return cursor->sums[place];
}

#endif
