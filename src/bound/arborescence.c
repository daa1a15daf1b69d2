/* Edmonds's algorithm, growing one path of cheapest entering arcs at a time. */
#include "bound/arborescence.h"

bool arborescence_reserve(struct arborescence *tree, struct arena *arena, int capacity) {
    RESERVE(arena, tree->entering, cell(capacity, capacity, 0));
    RESERVE(arena, tree->head, cell(capacity, capacity, 0));
    RESERVE(arena, tree->nodes, 2 * capacity);
    RESERVE(arena, tree->node_of, capacity);
    RESERVE(arena, tree->path, capacity);
    return !arena->failed;
}

static bool choose_arc(struct arborescence *tree, int n, int node) {
    struct tree_node *it = &tree->nodes[node];
    const cost_t *entering = tree->entering + cell(it->line, n, 0);
    it->cost = COST_INF;
    for (int u = 0; u < n; u++) {
        if (entering[u] < it->cost && tree->node_of[u] != node) {
            it->cost = entering[u];
            it->tail = u;
        }
    }
    it->head = tree->head[cell(it->line, n, it->tail)];
    return it->cost != COST_INF;
}

/* An arc into the cycle replaces the chosen arc of the member that it enters, and so costs less by
 * that much. The new node takes over the first member's line. */
static void contract(struct arborescence *tree, int n, const int *members, int count, int cycle) {
    int line = tree->nodes[members[0]].line;
    cost_t *merged = tree->entering + cell(line, n, 0);
    tree->nodes[cycle] = (struct tree_node){.line = line, .cycle = -1};
    for (int i = 0; i < count; i++) {
        struct tree_node *member = &tree->nodes[members[i]];
        member->cycle = cycle;
        for (int u = 0; u < n; u++) {
            int64_t at = cell(member->line, n, u);
            if (tree->entering[at] != COST_INF &&
                tree->entering[at] - member->cost <= (i ? merged[u] : COST_INF)) {
                merged[u] = tree->entering[at] - member->cost;
                tree->head[cell(line, n, u)] = tree->head[at];
            }
        }
    }
    for (int v = 0; v < n; v++)
        if (tree->nodes[tree->node_of[v]].cycle == cycle)
            tree->node_of[v] = cycle;
}

/* Each node's arc, from the outermost, replaces the arcs of the nodes inside that it enters. */
static void expand(struct arborescence *tree, int count, int root, int *parents) {
    parents[root] = -1;
    for (int node = count - 1; node >= 0; node--) {
        const struct tree_node *it = &tree->nodes[node];
        if (node == root || it->state == REPLACED)
            continue;
        parents[it->head] = it->tail;
        for (int inner = it->head; inner != node; inner = tree->nodes[inner].cycle)
            tree->nodes[inner].state = REPLACED;
    }
}

static void load(struct arborescence *tree, int n, const cost_t *costs) {
    for (int v = 0; v < n; v++) {
        tree->nodes[v] = (struct tree_node){.line = v, .cycle = -1};
        tree->node_of[v] = v;
        for (int u = 0; u < n; u++) {
            tree->entering[cell(v, n, u)] =
                u == v ? COST_INF : cost_min(costs[cell(u, n, v)], COST_INF);
            tree->head[cell(v, n, u)] = v;
        }
    }
}

cost_t arborescence_solve(struct arborescence *tree, int n, const cost_t *costs, int root,
                          int *parents) {
    load(tree, n, costs);
    tree->nodes[root].state = ROOTED;
    cost_t total = 0;
    int count = n;
    for (int v = 0; v < n; v++) {
        int length = 0;
        for (int node = tree->node_of[v]; tree->nodes[node].state != ROOTED;) {
            if (tree->nodes[node].state == ON_PATH) {
                int end = length;
                while (tree->path[--length] != node) {
                }
                contract(tree, n, tree->path + length, end - length, count);
                node = count++;
            }
            if (!choose_arc(tree, n, node))
                return COST_INF;
            total += tree->nodes[node].cost;
            tree->nodes[node].state = ON_PATH;
            tree->path[length++] = node;
            node = tree->node_of[tree->nodes[node].tail];
        }
        while (length > 0)
            tree->nodes[tree->path[--length]].state = ROOTED;
    }
    if (parents)
        expand(tree, count, root, parents);
    return total;
}
