/* The subset bound, by a dynamic programme over the kept clusters, and its hash table of sets. */
#include "proof.h"

uint64_t hash_set(const bits *set, int words) {
    uint64_t hash = 0;
    for (int i = 0; i < words; i++) {
        wide product = (wide)(hash ^ set[i]) * 0x5851F42D4C957F2D;
        hash = (uint64_t)product ^ (uint64_t)(product >> 64);
    }
    return (hash ^ hash >> 32) * 0x9E3779B97F4A7C15;
}

/* A bucket holds the index of a record plus 1, or 0 if it is empty. */
static int *find_bucket(const struct table *t, const bits *set) {
    for (uint64_t i = hash_set(set, t->words) >> 32;; i++) {
        int *bucket = &t->buckets[i & (uint64_t)(t->bucket_count - 1)];
        if (!*bucket || !memcmp(RECORD(*t, *bucket - 1), set, (size_t)t->words * sizeof(bits)))
            return bucket;
    }
}

uint64_t *table_find(struct run *run, struct table *table, const bits *set) {
    if (2 * table->count >= table->bucket_count) {
        REQUIRE(run, table->count < 1 << 29, "the sweep has too many states");
        release(run, table->buckets);
        table->buckets = NEW(run, int, table->bucket_count = MAX(16, 2 * table->bucket_count));
        for (int i = 0; i < table->count; i++)
            *find_bucket(table, RECORD(*table, i)) = i + 1;
    }
    int *bucket = find_bucket(table, set);
    if (!*bucket) {
        *bucket = ++table->count;
        GROW(run, table->records, (wide)table->count * (table->words + 1));
        for (int i = 0; i <= table->words; i++)
            RECORD(*table, *bucket - 1)[i] = i < table->words ? set[i] : 0;
    }
    return RECORD(*table, *bucket - 1) + table->words;
}

/* For each set of visited clusters, `rows` says where its row of `values` is. A row has the
 * clusters that may come next, and then the least cost of the rest from each of their vertices. */
struct subset {
    const struct block *b;
    int count, cluster[64], slot[64], first[65]; /* `first` is a cluster's first column */
    bits earlier[64];
    struct list columns;              /* the kept vertices, and last the depot */
    int64_t *distance, *values, used; /* from each vertex to each column; at most the target */
    struct table rows;
};

struct subset *subset_new(const struct block *b, bits *kept_clusters, int side) {
    struct subset *s = COPY(b->run, (&(struct subset){b, .used = 1, .rows.words = 1}), 1);
    PUT(kept_clusters, b->cluster[b->depot]);
    FOR_EACH_BIT (c, kept_clusters, b->words) {
        if (c == b->cluster[b->depot])
            continue;
        REQUIRE(b->run, b->visits[c] == 1 && s->count < 64, "keep up to 64 clusters of one visit");
        for (int v = b->first[c]; v >= 0; v = b->next[v])
            append(b->run, &s->columns, v);
        s->cluster[s->count] = c;
        s->slot[s->count++] = b->slot[b->first[c]];
        s->first[s->count] = s->columns.count;
    }
    append(b->run, &s->columns, b->depot);
    for (int k = 0; k < s->count; k++)
        for (int j = 0; j < s->count; j++)
            s->earlier[k] |= (bits)HAS(BEYOND(b->order, side, s->cluster[j]), s->cluster[k]) << j;
    s->distance = NEW(b->run, int64_t, b->n * s->columns.count);
    for (int j = 0; j < s->columns.count; j++) {
        const int64_t *distance = distances(b, kept_clusters, s->columns.items[j], !side);
        for (int v = 0; v < b->n; v++)
            s->distance[v * s->columns.count + j] = distance[v];
    }
    return s;
}

/* The least cost of the rest from v, or any cost that is at most `enough`. */
static int64_t least_rest(const struct subset *s, int64_t row, int v, int64_t enough) {
    const int64_t *distance = &s->distance[v * s->columns.count], *value = &s->values[row + 1];
    int64_t least = s->values[row] ? s->b->target : distance[s->columns.count - 1];
    for (bits next = (bits)s->values[row]; next && least > enough; next &= next - 1)
        for (int k = __builtin_ctzll(next), j = s->first[k]; j < s->first[k + 1]; j++, value++)
            least = MIN(least, distance[j] + *value);
    return least;
}

static int64_t find_row(struct subset *s, bits visited) { /* NOLINT(misc-no-recursion): 64 deep */
    uint64_t *place = table_find(s->b->run, &s->rows, &visited);
    if (*place)
        return (int64_t)*place;
    int64_t row = (int64_t)(*place = (uint64_t)s->used++), at = row;
    bits next = 0;
    for (int k = 0; k < s->count; k++)
        if (!(visited >> k & 1) && !(s->earlier[k] & ~visited)) {
            next |= (bits)1 << k;
            s->used += s->first[k + 1] - s->first[k];
        }
    GROW(s->b->run, s->values, s->used)[at++] = (int64_t)next;
    FOR_EACH_BIT (k, &next, 1) {
        int64_t later = find_row(s, visited | (bits)1 << k);
        for (int j = s->first[k]; j < s->first[k + 1]; j++)
            s->values[at++] = least_rest(s, later, s->columns.items[j], -1);
    }
    return row;
}

bool subset_allows(struct subset *s, const bits *slots, int v, int64_t budget) {
    bits visited = 0;
    for (int k = 0; k < s->count; k++)
        visited |= (bits)(HAS(slots, s->slot[k]) | (s->slot[k] == s->b->slot[v])) << k;
    return least_rest(s, find_row(s, visited), v, budget) <= budget;
}
