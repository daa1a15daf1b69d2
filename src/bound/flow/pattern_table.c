/* Lays the potentials of patterns out for a search, and finds a state's lanes. */
#include "bound/flow/pattern_table.h"

#include "base/random.h"

static bool try_codes(struct pattern_table *table, int p, struct random *random) {
    const struct pattern *pattern = &table->list[p];
    word_t is_taken[LANE_CODES / WORD_BITS] = {0};
    for (int m = 0; m < pattern->size; m++)
        table->codes[cell(pattern->slots[m], table->count, p)] =
            (uint16_t)random_below(random, LANE_CODES);
    for (int lane = 0; lane < pattern->lanes; lane++) {
        int sum = 0;
        FOR_EACH_BIT (m, &pattern->ideals[lane], 1)
            sum = (sum + table->codes[cell(pattern->slots[m], table->count, p)]) % LANE_CODES;
        if (bits_has(is_taken, sum))
            return false;
        bits_add(is_taken, sum);
        table->lanes[cell(p, LANE_CODES, sum)] = (uint8_t)lane;
    }
    return true;
}

static bool allocate(struct pattern_table *table, struct arena *arena, const struct form *form,
                     const struct patterns *patterns) {
    struct random random = {0};
    *table = (struct pattern_table){patterns->count, patterns->width, form->n, form->slots,
                                    .isa = best_instruction_set()};
    if (!ALLOCATE(arena, table->list, table->count) || !ALLOCATE(arena, table->place, form->n) ||
        !ALLOCATE(arena, table->values, pattern_table_size(table)) ||
        !ALLOCATE(arena, table->codes, cell(form->slots, table->count, 4 * LANE_BLOCK)) ||
        !ALLOCATE(arena, table->lanes, cell(table->count, LANE_CODES, 0)))
        return false;
    for (int v = 0; v < form->n; v++)
        table->place[v] = v;
    COPY(table->list, patterns->list, table->count);
    for (int p = 0; p < table->count;)
        p += try_codes(table, p, &random);
    return true;
}

static int32_t *value_at(const struct pattern_table *table, int place, int p, int lane) {
    return table->values + cell(place / LANE_BLOCK * table->count + p, table->width * LANE_BLOCK,
                                lane * LANE_BLOCK + place % LANE_BLOCK);
}

bool pattern_table_fill(struct pattern_table *table, struct arena *arena,
                        const struct potentials *potentials) {
    const struct form *form = potentials->lp->form;
    int *route;
    if (!allocate(table, arena, form, potentials->patterns) ||
        !ALLOCATE(arena, route, form->length))
        return false;
    if (subproblem_best(potentials->lp->subproblem, route) != COST_INF)
        for (int i = 0, place = 0; i < form->length; i++)
            for (int slot = form->slot_of[route[i]], v = form->first_vertex[slot];
                 v < form->first_vertex[slot + 1]; v++)
                table->place[v] = place++;
    for (int v = 0; v < table->n; v++)
        for (int p = 0; p < table->count; p++)
            for (int lane = 0; lane < table->width; lane++)
                *value_at(table, table->place[v], p, lane) =
                    potentials_at(potentials, v)[lane_place(table->width, p, lane)];
    return true;
}

bool pattern_table_archive(struct pattern_table *table, struct arena *arena,
                           const struct form *form, struct archive *archive) {
    const struct patterns own = {.count = table->count, .width = table->width, .list = table->list},
                          *patterns = is_loading(archive) ? NULL : &own;
    bool is_done = patterns_archive(&patterns, form, archive) &&
                   (patterns == &own || allocate(table, arena, form, patterns));
    if (patterns != &own)
        arena_owner_free(patterns);
    for (int v = 0; is_done && v < table->n; v++) {
        int64_t norm = 0;
        archive_int(archive, &table->place[v], 0, table->n - 1);
        for (int i = 0; i < table->count * table->width; i++) {
            int32_t *value = value_at(table, v, i / table->width, i % table->width);
            archive_int(archive, value, -INT32_MAX, INT32_MAX);
            norm += cost_abs(*value);
        }
        is_done = archive_expect(archive, norm <= INT32_MAX);
    }
    return is_done;
}

bool lane_cursor_init(struct lane_cursor *cursor, struct arena *arena,
                      const struct pattern_table *table) {
    cursor->table = table;
    return RESERVE(arena, cursor->rows, table->count) &&
           RESERVE(arena, cursor->sums, table->n + LANE_BLOCK) &&
           RESERVE(arena, cursor->has_block, bits_words(table->n / LANE_BLOCK + 1));
}

VECTORISED void enter_loops(const struct lane_cursor *cursor, const word_t *state, bool is_suffix) {
    const struct pattern_table *table = cursor->table;
    int count = whole_blocks(table->count), width = table->width;
    for (int first = 0; first < count; first += 4 * LANE_BLOCK) {
        typedef uint16_t block __attribute__((vector_size(2 * LANE_BLOCK), aligned(2)));
        block sums[4] = {{0}};
        for (int w = 0; w < bits_words(table->slots); w++) {
            for (word_t rest = is_suffix ? ~state[w] : state[w]; rest; rest &= rest - 1) {
                int slot = WORD_BITS * w + lowest_bit(rest);
                if (slot >= table->slots)
                    break;
                for (int i = 0; i < 4; i++)
                    sums[i] += ((const block *)(table->codes + cell(slot, count, first)))[i];
            }
        }
        uint16_t codes[4 * LANE_BLOCK];
        memcpy(codes, sums, sizeof codes);
        for (int p = first; p < count && p < first + 4 * LANE_BLOCK; p++)
            cursor->rows[p] =
                (p * width + table->lanes[p * LANE_CODES + codes[p - first] % LANE_CODES]) *
                LANE_BLOCK;
    }
    bits_clear(cursor->has_block, bits_words(table->n / LANE_BLOCK + 1));
}

DISPATCH(enter, (cursor, state, is_suffix), const struct lane_cursor *cursor, const word_t *state,
         bool is_suffix)

void lane_cursor_enter(const struct lane_cursor *cursor, const word_t *state, bool is_suffix) {
    enter(cursor->table->isa, cursor, state, is_suffix);
}

VECTORISED void add_up_loops(const struct lane_cursor *cursor, int block) {
    const int32_t *restrict values = value_at(cursor->table, block * LANE_BLOCK, 0, 0);
    const int *restrict rows = cursor->rows;
    int32_t sums[LANE_BLOCK] = {0};
    for (int p = 0; p < whole_blocks(cursor->table->count); p += 4)
        FOR_EACH_IN_BLOCK (i)
            sums[i] += values[(int64_t)rows[p] + i] + values[(int64_t)rows[p + 1] + i] +
                       values[(int64_t)rows[p + 2] + i] + values[(int64_t)rows[p + 3] + i];
    COPY(cursor->sums + cell(block, LANE_BLOCK, 0), sums, LANE_BLOCK);
    bits_add(cursor->has_block, block);
}

DISPATCH(add_up, (cursor, block), const struct lane_cursor *cursor, int block)

void lane_cursor_add_up(const struct lane_cursor *cursor, int block) {
    add_up(cursor->table->isa, cursor, block);
}
