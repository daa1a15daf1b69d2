/* A drawing in cutting order, as R12 DXF: a POLYLINE for each contour. */
#include "base/text.h"
#include "drawing/drawing.h"
#include "write/write.h"

enum { PLACES = 9, WHITE = 7 };

/* R12 knows no UTF-8, and has escapes instead. Other names keep the bytes of their code page. */
static void put_name(struct output *output, const struct appearance *appearance, int code,
                     const char *name) {
    bool is_utf8 = !appearance->code_page.text[0];
    put(output, "%3d\n", code);
    while (*name) {
        uint32_t letter = is_utf8 ? text_next(&name) : (unsigned char)*name++;
        if (letter < ' ' || letter > 0xFFFF)
            put(output, "_");
        else
            put(output, is_utf8 && letter > '~' ? "\\U+%04X" : "%c", letter);
    }
    put(output, "\n");
}

static void put_header(struct output *output, const struct appearance *appearance) {
    put(output, "  0\nSECTION\n  2\nHEADER\n  9\n$ACADVER\n  1\nAC1009\n");
    if (appearance->code_page.text[0])
        put(output, "  9\n$DWGCODEPAGE\n  3\n%s\n", appearance->code_page.text);
    if (appearance->units != NONE)
        put(output, "  9\n$INSUNITS\n 70\n%d\n", appearance->units);
    put(output, "  0\nENDSEC\n");
}

static void put_tables(struct output *output, const struct appearance *appearance) {
    put(output,
        "  0\nSECTION\n  2\nTABLES\n  0\nTABLE\n  2\nLTYPE\n 70\n1\n  0\nLTYPE\n  2\nCONTINUOUS\n"
        " 70\n0\n  3\nSolid line\n 72\n65\n 73\n0\n 40\n0\n  0\nENDTAB\n  0\nTABLE\n  2\nLAYER\n "
        "70\n%d\n",
        appearance->layers.count);
    for (int layer = 0; layer < appearance->layers.count; layer++) {
        put(output, "  0\nLAYER\n");
        put_name(output, appearance, 2, appearance->layers.words[layer]);
        put(output, " 70\n0\n 62\n%d\n  6\nCONTINUOUS\n",
            appearance->colours[layer] ? appearance->colours[layer] : WHITE);
    }
    put(output, "  0\nENDTAB\n  0\nENDSEC\n");
}

struct cut {
    struct output *output;
    const struct appearance *appearance;
    const struct path *path;
    const struct node *nodes;
};

static void put_record(const struct cut *cut, const char *type) {
    put(cut->output, "  0\n%s\n", type);
    put_name(cut->output, cut->appearance, 8, cut->appearance->layers.words[cut->path->layer]);
}

/* `angle` is that of the segment which it begins. */
static void put_corner(const struct cut *cut, struct point place, double angle) {
    put_record(cut, "VERTEX");
    put(cut->output, " 10\n%s\n 20\n%s\n", decimal_rounded(place.x, PLACES).text,
        decimal_rounded(place.y, PLACES).text);
    if (angle != 0)
        put(cut->output, " 42\n%s\n", decimal_rounded(tan(angle / 4), PLACES).text);
}

/* A pierce point inside a segment splits it into the first segment and the last. */
static void put_loop(const struct cut *cut, struct cut_start entry) {
    const struct node *split = &cut->nodes[entry.segment];
    put_corner(cut, segment_place(split, entry.share), (1 - entry.share) * segment_angle(split));
    for (int i = 1; i < cut->path->segments; i++) {
        const struct node *node = &cut->nodes[(entry.segment + i) % cut->path->segments];
        put_corner(cut, node_place(node), segment_angle(node));
    }
    if (entry.share > 0)
        put_corner(cut, node_place(split), entry.share * segment_angle(split));
}

static void put_stroke(const struct cut *cut, bool is_reversed) {
    int last = cut->path->segments;
    for (int i = 0; i <= last; i++) {
        const struct node *node = &cut->nodes[is_reversed ? last - i : i];
        put_corner(cut, node_place(node),
                   i == last     ? 0
                   : is_reversed ? -segment_angle(node - 1)
                                 : segment_angle(node));
    }
}

void write_dxf(struct output *output, const problem_t *problem, const result_t *result) {
    const struct drawing *drawing = problem->drawing;
    put_header(output, &drawing->appearance);
    put_tables(output, &drawing->appearance);
    put(output, "  0\nSECTION\n  2\nENTITIES\n");
    for (int i = 0; i < result->length; i++) {
        int contour = problem->clusters.of[result->route[i]];
        if (contour == NONE)
            continue;
        struct cut cut = {output, &drawing->appearance, &drawing->contours.list[contour],
                          path_nodes(&drawing->contours, contour)};
        put_record(&cut, "POLYLINE");
        put(output, " 66\n1\n 10\n0\n 20\n0\n 30\n0\n 70\n%d\n", cut.path->is_closed);
        if (cut.path->is_closed)
            put_loop(&cut, drawing->entries[result->route[i]]);
        else
            put_stroke(&cut, drawing->entries[result->route[i]].segment > 0);
        put_record(&cut, "SEQEND");
    }
    put(output, "  0\nENDSEC\n  0\nEOF\n");
}
