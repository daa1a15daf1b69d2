/* Blossoms on the graph of slots. With each link weighted min(x, 1 - x), a violated blossom's
 * handle is a light cut, so the candidates are the cuts of Gusfield's equivalent flow tree. */
#include "relaxation/separator.h"

#include <math.h>

static bool crosses(const struct separator *separator, struct link link) {
    return separator->is_inside[link.tail] != separator->is_inside[link.head];
}

/* The teeth are the crossing links above one half. The link nearest to it mends the parity. */
static void evaluate_handle(struct separator *separator) {
    double violation = 1, cheapest = INFINITY;
    int teeth = 0, mended = NONE;
    for (int k = 0; k < separator->link_count; k++) {
        double x = separator->links[k].x;
        if (!crosses(separator, separator->links[k]))
            continue;
        teeth += x > 0.5;
        violation -= fmin(x, 1 - x);
        if (fabs(1 - 2 * x) < cheapest) {
            cheapest = fabs(1 - 2 * x);
            mended = k;
        }
    }
    separator->work += 3.0 * separator->link_count;
    if (teeth % 2 == 1)
        mended = NONE;
    else
        violation -= cheapest;
    if (violation <= LEAST_VIOLATION || teeth > MOST_TEETH)
        return;
    draft_border(separator, CUT_BLOSSOM);
    struct cut *draft = separator->draft;
    for (int k = 0; k < separator->link_count; k++) {
        struct link link = separator->links[k];
        if (crosses(separator, link) && (link.x > 0.5) != (k == mended)) {
            draft->tooth[draft->teeth][0] = (uint16_t)separator->slot_at[link.tail];
            draft->tooth[draft->teeth++][1] = (uint16_t)separator->slot_at[link.head];
        }
    }
    separator->draft_violation = violation;
    separator_keep(separator);
}

static bool build_fractional_network(struct separator *separator) {
    struct link *light = separator->crossing[0];
    int count = 0;
    for (int k = 0; k < separator->link_count; k++) {
        light[count] = separator->links[k];
        light[count].x = fmin(light[count].x, 1 - light[count].x);
        count += light[count].x >= SUPPORT_FROM;
    }
    return network_build(&separator->network, &separator->arena, separator->nodes, light, count,
                         true);
}

void separate_blossoms(struct separator *separator) {
    struct network *network = &separator->network;
    if (separator->form->length < 6 || !separator_build_graph(separator, false, true) ||
        !build_fractional_network(separator))
        return;
    struct ranked *parent = separator->ranked;
    ZERO(parent, separator->nodes);
    for (int node = 1; node < separator->nodes && !limits_reached(separator->limits); node++) {
        if (network->first[node] == network->first[node + 1])
            continue;
        int sink = (int)parent[node].item;
        ZERO(network->role, separator->nodes);
        network->role[node] = ROLE_SOURCE;
        network->role[sink] = ROLE_SINK;
        if (!network_falls_short(network, 1 - LEAST_VIOLATION))
            continue;
        for (int later = node + 1; later < separator->nodes; later++)
            if (network->is_reached[later] && parent[later].item == sink)
                parent[later].item = node;
        COPY(separator->is_inside, network->is_reached, separator->nodes);
        evaluate_handle(separator);
    }
}
