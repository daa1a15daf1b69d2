/* Floating point proposes, and integers prove. For any multipliers of the rows, a route's cost is
 * the rows' activities times the multipliers, plus the reduced costs of what it uses. Taking the
 * least that each row and each column can give within its bounds is thus a lower bound, however
 * wrong the multipliers are. Here they are rounded, and all else is exact. */
#include "lp/relaxation/duals_step.h"
#include "lp/relaxation/pricing.h"
#include "lp/relaxation/relaxation.h"

#include <math.h>

#define FINEST_UNIT 0x1p30
#define SAFE_MAGNITUDE 0x1p59 /* of any reduced cost, and of the rows' total, in units */

/* No entry of a row is beyond 4, and a price is split in two such parts. */
enum { LARGEST_USE = 8 };

/* A cut's upper bound is far away, so a negative multiplier is noise and would only do harm. */
static double usable_dual(const struct relaxation *relaxation, int row) {
    double dual = relaxation->lp->rows[row].reduced * relaxation->scale;
    const struct cut_row *cut =
        row < relaxation->base_rows ? NULL : &relaxation->cuts[row - relaxation->base_rows];
    bool is_open_above = cut && !cut->cut->family->is_binary && cut->decision != DECIDED_DOWN;
    return !isfinite(dual) || (is_open_above && dual < 0) ? 0 : dual;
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
        total += fabs(dual) * fmax(LARGEST_USE, fabs(active_bound(&lp->rows[row], dual)));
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

static void price_columns(struct relaxation *relaxation) {
    struct certificate *certificate = &relaxation->certificate;
    const struct lp *lp = relaxation->lp;
    int n = relaxation->form->n;
    for (int column = 0; column < lp->column_count; column++) {
        cost_t reduced = 0;
        if (column >= n) {
            struct weighted_arc arc = relaxation->arcs[column - n];
            reduced = form_cost(relaxation->form, arc.tail, arc.head) * certificate->unit;
        }
        struct span line = compressed_line(&lp->by_column, column);
        for (int k = 0; k < line.count; k++)
            reduced -= certificate->multiplier[line.entries[k].index] * (int)line.entries[k].value;
        certificate->reduced[column] = reduced;
        certificate_add(certificate,
                        reduced * (cost_t)active_bound(&lp->columns[column], (double)reduced));
    }
    relaxation->work += 2.0 * lp->triplet_count;
}

static void mark_subpaths(struct relaxation *relaxation, const struct cut *cut, int member,
                          cost_t multiplier) {
    struct certificate *certificate = &relaxation->certificate;

    int words = certificate->weight_table.words;
    int count = cut->background ? relaxation->form->n : cut->vertices;
    if (cut->background)
        cut_expand(cut, relaxation->form, relaxation->draft);
    weight_table_set(&certificate->weight_table, member, multiplier);
    for (int i = 0; i < count; i++) {
        int v = cut->background ? i : cut->members[i].index;
        unsigned mark = cut->background ? relaxation->draft->marks[v] : cut->members[i].mark;
        unsigned tails = mark & ((1U << MOST_SUBPATHS) - 1), heads = mark >> MOST_SUBPATHS;
        certificate->as_tail[v] += tails ? cost_max(multiplier, 0) : 0;
        certificate->as_head[v] += heads ? cost_max(multiplier, 0) : 0;
        for (int subpath = 0; subpath < cut->subpaths; subpath++) {
            int64_t at = cell(v * certificate->planes + subpath, words, member >> 6);
            certificate->tails[at] |= (word_t)(tails >> subpath & 1) << (member & 63);
            certificate->heads[at] |= (word_t)(heads >> subpath & 1) << (member & 63);
        }
    }
    relaxation->work += 4.0 * count * cut->subpaths;
}

/* An arc crosses a set's border once for each of its ends in the set, unless both are. */
static void mark_part(struct certificate *certificate, int vertex, int part, cost_t multiplier) {
    bits_add(certificate->parts + cell(vertex, certificate->part_words, 0), part);
    certificate->leave[vertex] += multiplier;
    certificate->enter[vertex] += multiplier;
    certificate->as_tail[vertex] += cost_max(-2 * multiplier, 0);
    certificate->as_head[vertex] += cost_max(-2 * multiplier, 0);
}

static void mark_borders(struct relaxation *relaxation, const struct cut *cut, int handle,
                         cost_t multiplier) {
    struct certificate *certificate = &relaxation->certificate;
    for (int part = 0; part <= cut->teeth; part++)
        certificate->rebate[handle + part] = 2 * multiplier;
    for (int i = 0; i < cut->vertices; i++) {
        struct member member = cut->members[i];
        if (member.mark & MARK_HANDLE)
            mark_part(certificate, member.index, handle, multiplier);
        if (member.mark & MARK_TEETH)
            mark_part(certificate, member.index, handle + (member.mark & MARK_TEETH) / MARK_TOOTH,
                      multiplier);
    }
}

static bool make_room(struct relaxation *relaxation, int with_subpaths, int parts) {
    struct certificate *certificate = &relaxation->certificate;
    struct arena *arena = &relaxation->arena;
    int n = relaxation->form->n;
    int64_t size = cell(n * certificate->planes, bits_words(with_subpaths), 1);
    certificate->part_words = bits_words(parts);
    if (!weight_table_reset(&certificate->weight_table, arena, with_subpaths) ||
        !RESERVE(arena, certificate->tails, size) || !RESERVE(arena, certificate->heads, size) ||
        !RESERVE(arena, certificate->as_tail, n) || !RESERVE(arena, certificate->as_head, n) ||
        !RESERVE(arena, certificate->leave, n) || !RESERVE(arena, certificate->enter, n) ||
        !RESERVE(arena, certificate->rebate, parts) ||
        !RESERVE(arena, certificate->parts, cell(n, certificate->part_words, 1)))
        return false;
    ZERO(certificate->tails, size);
    ZERO(certificate->heads, size);
    ZERO(certificate->parts, cell(n, certificate->part_words, 0));
    for (int v = 0; v < n; v++) {
        certificate->as_tail[v] = certificate->as_head[v] = 0;
        certificate->leave[v] = certificate->multiplier[v];
        certificate->enter[v] = certificate->multiplier[relaxation_head_row(relaxation, v)];
    }
    return true;
}

static bool index_cuts(struct relaxation *relaxation) {
    struct certificate *certificate = &relaxation->certificate;
    const cost_t *multiplier = certificate->multiplier + relaxation->base_rows;
    int with_subpaths = 0, parts = 0;
    certificate->planes = 1;
    for (int i = 0; i < relaxation->cut_count; i++) {
        const struct cut *cut = relaxation->cuts[i].cut;
        if (multiplier[i] == 0)
            continue;
        certificate->planes = int_max(certificate->planes, cut->subpaths);
        with_subpaths += !has_borders(cut);
        parts += has_borders(cut) ? cut->teeth + 1 : 0;
    }
    if (!make_room(relaxation, with_subpaths, parts))
        return false;
    for (int i = 0, member = 0, part = 0; i < relaxation->cut_count; i++) {
        const struct cut *cut = relaxation->cuts[i].cut;
        if (multiplier[i] == 0)
            continue;
        for (int k = 0; k < cut->vertices; k++) {
            struct member listed = cut->members[k];
            certificate->leave[listed.index] -=
                multiplier[i] * row_shift(cut, relaxation->cuts[i].form, listed.mark, false);
            certificate->enter[listed.index] -=
                multiplier[i] * row_shift(cut, relaxation->cuts[i].form, listed.mark, true);
        }
        relaxation->work += 8.0 * cut->vertices;
        if (has_borders(cut))
            mark_borders(relaxation, cut, part, multiplier[i]);
        else
            mark_subpaths(relaxation, cut, member++, cut->family->sign * multiplier[i]);
        part += has_borders(cut) ? cut->teeth + 1 : 0;
    }
    return true;
}

/* Makes the certificate from the last duals, as far as the rows and the LP's own columns go. */
static bool certificate_build(struct relaxation *relaxation) {
    struct certificate *certificate = &relaxation->certificate;
    if (!RESERVE(&relaxation->arena, certificate->multiplier, relaxation->lp->row_count) ||
        !RESERVE(&relaxation->arena, certificate->reduced, relaxation->lp->column_count))
        return false;
    round_multipliers(relaxation);
    price_columns(relaxation);
    return index_cuts(relaxation);
}

static inline cost_t price_of_subpaths(const struct certificate *certificate, int tail, int head) {
    int words = certificate->weight_table.words, size = certificate->planes * words;
    const word_t *tails = certificate->tails + cell(tail, size, 0);
    const word_t *heads = certificate->heads + cell(head, size, 0);
    cost_t price = 0;
    for (int w = 0; w < words; w++) {
        word_t counted = 0;
        for (int at = w; at < size; at += words)
            counted |= tails[at] & heads[at];
        price += counted ? weigh(&certificate->weight_table, w, counted) : 0;
    }
    return price;
}

static inline cost_t rebate_of_parts(const struct certificate *certificate, int tail, int head) {
    const word_t *one = certificate->parts + cell(tail, certificate->part_words, 0);
    const word_t *other = certificate->parts + cell(head, certificate->part_words, 0);
    cost_t rebate = 0;
    for (int w = 0; w < certificate->part_words; w++)
        for (word_t both = one[w] & other[w]; both; both &= both - 1)
            rebate += certificate->rebate[64 * w + lowest_bit(both)];
    return rebate;
}

cost_t certified_reduced_cost(const struct relaxation *relaxation, int tail, int head) {
    const struct certificate *certificate = &relaxation->certificate;
    return form_cost(relaxation->form, tail, head) * certificate->unit - certificate->leave[tail] -
           certificate->enter[head] - price_of_subpaths(certificate, tail, head) +
           rebate_of_parts(certificate, tail, head);
}

enum { WANTED_PER_TAIL = 2 };

static void price_tail(struct relaxation *relaxation, int tail) {
    struct certificate *certificate = &relaxation->certificate;
    int n = relaxation->form->n, words = bits_words(n), count = 0, seen = 0, weighed = 0;
    double noise = 1e-9 * relaxation->scale * (double)certificate->unit;
    const word_t *in_lp = relaxation->in_lp + cell(tail, words, 0);
    for (int w = 0; w < words; w++) {
        for (word_t rest = relaxation_heads(relaxation, tail, w) & ~in_lp[w]; rest;
             rest &= rest - 1, seen++) {
            int head = 64 * w + lowest_bit(rest);
            if (reduced_cost_floor(relaxation, tail, head) >= 0 ||
                relaxation_avoids(relaxation, head))
                continue;
            cost_t reduced = certified_reduced_cost(relaxation, tail, head);
            weighed++;
            if (reduced >= 0)
                continue;
            certificate_add(certificate, reduced);
            if ((double)reduced < -noise)
                keep_least(relaxation->wanted + relaxation->wanted_count, &count, WANTED_PER_TAIL,
                           (struct ranked){(double)reduced +
                                               noise * random_unit(&relaxation->separator->random),
                                           cell(tail, n, head)});
        }
    }
    relaxation->wanted_count += count;
    relaxation->work += 2.0 * (words + seen) + weighed * reduced_cost_work(certificate);
}

bool relaxation_certify(struct relaxation *relaxation) {
    struct certificate *certificate = &relaxation->certificate;
    int n = relaxation->form->n;
    if (!RESERVE(&relaxation->arena, relaxation->wanted, WANTED_PER_TAIL * n) ||
        !certificate_build(relaxation))
        return false;
    relaxation->wanted_count = 0;
    cost_t of_columns = certificate->value;
    for (int tail = 0; tail < n; tail++) {
        if (tail % 64 == 63 && limits_reached(relaxation->subproblem->limits))
            return false;
        if (!relaxation_avoids(relaxation, tail))
            price_tail(relaxation, tail);
    }
    cost_t bound = cost_ceil(certificate->value, certificate->unit);
    if (bound > relaxation->bound)
        log_certified_bound(relaxation, relaxation->bound = bound);
    /* Where many costs tie, arcs that are better only by the perturbation would come without end.
     */
    if (bound == cost_ceil(of_columns, certificate->unit) &&
        of_columns - certificate->value < certificate->unit / 16)
        relaxation->wanted_count = 0;
    return true;
}
