/* Floating point proposes, and integers prove. For any multipliers of the rows, a route's cost is
 * the rows' activities times the multipliers, plus the reduced costs of what it uses. Taking the
 * least that each row and each column can give within its bounds is thus a lower bound, however
 * wrong the multipliers are. Here they are rounded, and all else is exact. */
#include "relaxation/relaxation.h"

#include <math.h>

#define FINEST_UNIT 0x1p30
#define SAFE_MAGNITUDE 0x1p59 /* of any reduced cost, and of the rows' total, in units */
#define HOPELESS (-(COST_INF))

enum { WANTED_PER_TAIL = 2 };

/* A cut's multiplier is never negative, so the arc of a tooth may be priced as any other. */
static double usable_dual(const struct relaxation *relaxation, int row) {
    double dual = relaxation->lp->rows[row].reduced * relaxation->scale;
    bool is_cut = row >= relaxation->base_rows &&
                  relaxation->cuts[row - relaxation->base_rows].cut->kind != CUT_LINK;
    return !isfinite(dual) || (is_cut && dual < 0) ? 0 : dual;
}

static double active_bound(const struct variable *variable, double multiplier) {
    return multiplier >= 0 ? variable->lower : variable->upper;
}

static void round_multipliers(struct relaxation *relaxation) {
    struct certificate *certificate = &relaxation->certificate;
    const struct lp *lp = relaxation->lp;
    double total = 1;
    for (int row = 0; row < lp->row_count; row++) {
        double dual = usable_dual(relaxation, row);
        total += fabs(dual) * fmax(2, fabs(active_bound(&lp->rows[row], dual)));
    }
    double unit = FINEST_UNIT;
    while (unit > 1 && unit * fmax(total, (double)relaxation->form->ceiling) > SAFE_MAGNITUDE)
        unit /= 2;
    double factor = fmin(unit, SAFE_MAGNITUDE / total);
    certificate->unit = (cost_t)unit;
    certificate->value = 0;
    for (int row = 0; row < lp->row_count; row++) {
        cost_t multiplier = (cost_t)(usable_dual(relaxation, row) * factor);
        certificate->multiplier[row] = multiplier;
        certificate->value += multiplier * (cost_t)active_bound(&lp->rows[row], (double)multiplier);
    }
}

static void add_term(struct certificate *certificate, cost_t term) {
    bool is_hopeless = certificate->value <= HOPELESS;
    certificate->value =
        is_hopeless ? HOPELESS : cost_min(cost_max(certificate->value + term, HOPELESS), COST_INF);
}

static void price_columns(struct relaxation *relaxation) {
    struct certificate *certificate = &relaxation->certificate;
    const struct lp *lp = relaxation->lp;
    int n = relaxation->form->n;
    for (int column = 0; column < lp->column_count; column++) {
        cost_t reduced = 0;
        if (column >= n) {
            struct arc arc = relaxation->arcs[column - n];
            reduced = form_cost(relaxation->form, arc.tail, arc.head) * certificate->unit;
        }
        struct span line = compressed_line(&lp->by_column, column);
        for (int k = 0; k < line.count; k++)
            reduced -= certificate->multiplier[line.entries[k].index] * (int)line.entries[k].value;
        certificate->reduced[column] = reduced;
        add_term(certificate,
                 reduced * (cost_t)active_bound(&lp->columns[column], (double)reduced));
    }
    relaxation->work += 2.0 * lp->triplet_count;
}

static void mark_cut(struct relaxation *relaxation, const struct cut *cut, int member,
                     cost_t multiplier) {
    struct certificate *certificate = &relaxation->certificate;
    int words = certificate->weight_table.words;
    weight_table_set(&certificate->weight_table, member, multiplier);
    for (int v = 0; v < relaxation->form->n; v++) {
        unsigned tails = cut->marks[v] & ((1U << MOST_LEGS) - 1),
                 heads = cut->marks[v] >> MOST_LEGS;
        certificate->as_tail[v] += tails ? cost_max(multiplier, 0) : 0;
        certificate->as_head[v] += heads ? cost_max(multiplier, 0) : 0;
        for (int leg = 0; leg < cut->legs; leg++) {
            int64_t at = cell(v * certificate->planes + leg, words, member >> 6);
            certificate->tails[at] |= (word_t)(tails >> leg & 1) << (member & 63);
            certificate->heads[at] |= (word_t)(heads >> leg & 1) << (member & 63);
        }
    }
    relaxation->work += 4.0 * relaxation->form->n * cut->legs;
}

static bool index_cuts(struct relaxation *relaxation) {
    struct certificate *certificate = &relaxation->certificate;
    struct arena *arena = &relaxation->arena;
    const cost_t *multiplier = certificate->multiplier + relaxation->base_rows;
    int n = relaxation->form->n, members = 0;
    certificate->planes = 1;
    for (int i = 0; i < relaxation->cut_count; i++) {
        if (multiplier[i] != 0) {
            certificate->planes = int_max(certificate->planes, relaxation->cuts[i].cut->legs);
            members++;
        }
    }
    int64_t size = cell(n * certificate->planes, bits_words(members), 1);
    if (!weight_table_reset(&certificate->weight_table, arena, members) ||
        !RESERVE(arena, certificate->tails, size) || !RESERVE(arena, certificate->heads, size) ||
        !RESERVE(arena, certificate->as_tail, n) || !RESERVE(arena, certificate->as_head, n))
        return false;
    ZERO(certificate->tails, size);
    ZERO(certificate->heads, size);
    ZERO(certificate->as_tail, n);
    ZERO(certificate->as_head, n);
    for (int i = 0, member = 0; i < relaxation->cut_count; i++)
        if (multiplier[i] != 0)
            mark_cut(relaxation, relaxation->cuts[i].cut, member++, multiplier[i]);
    return true;
}

static inline cost_t before_cuts(const struct relaxation *relaxation, int tail, int head) {
    const struct certificate *certificate = &relaxation->certificate;
    return form_cost(relaxation->form, tail, head) * certificate->unit -
           certificate->multiplier[tail] -
           certificate->multiplier[relaxation_head_row(relaxation, head)];
}

static inline cost_t taken_by_cuts(const struct certificate *certificate, int tail, int head) {
    int words = certificate->weight_table.words, size = certificate->planes * words;
    const word_t *tails = certificate->tails + cell(tail, size, 0);
    const word_t *heads = certificate->heads + cell(head, size, 0);
    cost_t taken = 0;
    for (int w = 0; w < words; w++) {
        word_t counted = 0;
        for (int at = w; at < size; at += words)
            counted |= tails[at] & heads[at];
        taken += weigh(&certificate->weight_table, w, counted);
    }
    return taken;
}

cost_t certified_reduced_cost(const struct relaxation *relaxation, int tail, int head) {
    return before_cuts(relaxation, tail, head) -
           taken_by_cuts(&relaxation->certificate, tail, head);
}

static void price_tail(struct relaxation *relaxation, int tail) {
    struct certificate *certificate = &relaxation->certificate;
    int n = relaxation->form->n, count = 0, weighed = 0;
    double noise = 1e-9 * relaxation->scale * (double)certificate->unit;
    bool has_lower_heads = !relaxation->is_undirected;
    for (int head = 0; head < n; head = has_lower_heads || head > 0 ? head + 1 : tail + 1) {
        if (!relaxation_allows(relaxation, tail, head) || relaxation_has(relaxation, tail, head))
            continue;
        cost_t reduced = before_cuts(relaxation, tail, head);
        if (reduced >= cost_min(certificate->as_tail[tail], certificate->as_head[head]))
            continue;
        reduced -= taken_by_cuts(certificate, tail, head);
        weighed++;
        if (reduced >= 0)
            continue;
        add_term(certificate, reduced);
        if ((double)reduced < -noise)
            keep_least(relaxation->wanted + relaxation->wanted_count, &count, WANTED_PER_TAIL,
                       (struct ranked){(double)reduced +
                                           noise * random_unit(&relaxation->separator->random),
                                       cell(tail, n, head)});
    }
    relaxation->wanted_count += count;
    relaxation->work += 3.0 * n + 8.0 * weighed * certificate->weight_table.words;
}

bool relaxation_certify(struct relaxation *relaxation) {
    struct certificate *certificate = &relaxation->certificate;
    struct arena *arena = &relaxation->arena;
    int n = relaxation->form->n;
    if (!RESERVE(arena, certificate->multiplier, relaxation->lp->row_count) ||
        !RESERVE(arena, certificate->reduced, relaxation->lp->column_count) ||
        !RESERVE(arena, relaxation->wanted, WANTED_PER_TAIL * n))
        return false;
    round_multipliers(relaxation);
    if (!index_cuts(relaxation))
        return false;
    price_columns(relaxation);
    relaxation->wanted_count = 0;
    cost_t of_columns = certificate->value;
    for (int tail = 0; tail < n; tail++) {
        if (tail % 16 == 15 && limits_reached(relaxation->task->limits))
            return false;
        price_tail(relaxation, tail);
    }
    cost_t bound = cost_ceil(certificate->value, certificate->unit);
    relaxation->bound = cost_max(relaxation->bound, bound);
    /* Where many costs tie, arcs that are better only by the perturbation would come without end.
     */
    if (bound == cost_ceil(of_columns, certificate->unit) &&
        of_columns - certificate->value < certificate->unit / 16)
        relaxation->wanted_count = 0;
    return true;
}

/* What a route through this vertex pays beyond the certificate's value. */
static cost_t toll(const struct relaxation *relaxation, int vertex) {
    bool is_free = relaxation->lp->columns[vertex].lower == 0;
    return is_free ? cost_max(relaxation->certificate.reduced[vertex], 0) : 0;
}

void relaxation_remove_arcs(struct relaxation *relaxation) {
    const struct certificate *certificate = &relaxation->certificate;
    const struct form *form = relaxation->form;
    cost_t cutoff = cost_max(task_cutoff(relaxation->task), 0);
    cost_t room = (cutoff - 1) * certificate->unit - certificate->value;
    for (int u = 0; u < form->n && certificate->value > HOPELESS; u++) {
        if (limits_reached(relaxation->task->limits))
            return;
        for (int v = 0; v < form->n; v++) {
            if (!relaxation_allows(relaxation, u, v))
                continue;
            cost_t reduced = cost_max(certified_reduced_cost(relaxation, u, v), 0);
            if (reduced + toll(relaxation, u) + toll(relaxation, v) <= room)
                continue;
            bits_add(form_removed_from(form, u), v);
            if (relaxation->is_undirected && !(relaxation->has_root_arcs && (u == 0 || v == 0)))
                bits_add(form_removed_from(form, v), u);
        }
        relaxation->work += (3 + 8.0 * certificate->weight_table.words) * form->n;
    }
}
