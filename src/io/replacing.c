/* Knows each kind of output by its name and by its first bytes. A slip such as --dxf *.dxf must not
 * destroy a user's file. */
#include "io/write.h"

#include "base/text.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <sys/stat.h>

#define TSPLIB_SUFFIXES " tsp atsp sop gtsp pcgtsp pcglns pcglkh "

enum { HEAD_SIZE = 16384, MOST_SIGNS = 3 };

/* In a sign, * stands for any text. The file's head must match one of them. */
static const struct {
    const char *format, *suffixes, *signs[MOST_SIGNS];
} kinds[] = {
    [PCBNB_OUTPUT_TOUR] = {"a TSPLIB tour", " tour sol" TSPLIB_SUFFIXES, {"*TOUR_SECTION*"}},
    [PCBNB_OUTPUT_CSV] = {"CSV", " csv tsv ", {"stop*leg*total\n1*", "sep=*\nstop*leg*total\n1*"}},
    [PCBNB_OUTPUT_DXF] = {"DXF", " dxf ", {"999*" OWN_COMMENT "*"}},
    [PCBNB_OUTPUT_PLOT] = {"SVG",
                           " svg ",
                           {"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 "
                            "*font-size=\"12\">\n<rect width=\"100%\"*"}},
    [PCBNB_OUTPUT_PROOF] = {"a proof", " proof ", {"pcbnb proof *"}},
    [PCBNB_OUTPUT_PROBLEM] = {"a TSPLIB problem",
                              TSPLIB_SUFFIXES,
                              {"NAME : *\nCOMMENT : " OWN_COMMENT "*"}},
    [PCBNB_OUTPUT_MILP] = {"the LP format", " lp ", {"\\ *\n\\ x_i_j = 1 if the route*"}},
    [PCBNB_OUTPUT_MILP_START] = {"a MILP's start",
                                 " sol mst cbc ",
                                 {"# Objective value = *", "Model status\nUnknown\n*",
                                  "Start - objective value *"}},
    [PCBNB_OUTPUT_ATSP] = {"a TSPLIB ATSP",
                           " atsp tsp ",
                           {"NAME : *\nCOMMENT : Noon-Bean reduction*"}},
};

static const char other_suffixes[] =
    " part png jpg jpeg gif bmp tif tiff webp pdf eps ps html htm xml json geojson gpx kml xlsx "
    "xls ods docx parquet dwg nc ngc gcode mps nl gms gz bz2 xz zst zip ";

static bool check_name(pcbnb_output kind, const char *path, struct error *error) {
    const char *dot = strrchr(path, '.'), *suffix = dot ? dot + 1 : "";
    bool is_known = is_one_of(suffix, other_suffixes);
    for (int other = PCBNB_OUTPUT_TOUR; other < COUNT_OF(kinds); other++)
        is_known |= is_one_of(suffix, kinds[other].suffixes);
    const char *own = kinds[kind].suffixes + 1;
    return !is_known || is_one_of(suffix, kinds[kind].suffixes) ||
           fail(error, PCBNB_ERROR_ARGUMENT,
                "%s: the name promises another format, but this output is %s; end it in .%.*s",
                path, kinds[kind].format, (int)strcspn(own, " "), own);
}

static bool has_sign(const char *head, const char *sign) {
    return fnmatch(sign, head, FNM_NOESCAPE) == 0;
}

/* The signs are ASCII, so they show in any encoding once other bytes and zeros are dropped. */
static bool read_head(const char *path, char head[HEAD_SIZE + 1]) {
    FILE *file = fopen(path, "rbe");
    if (!file)
        return false;
    size_t size = fread(head, 1, HEAD_SIZE, file), kept = 0;
    fclose(file);
    for (size_t i = 0; i < size; i++)
        if (head[i] && !(head[i] & 0x80))
            head[kept++] = head[i];
    head[kept] = '\0';
    return true;
}

bool output_may_replace(pcbnb_output kind, const char *path, const problem_t *problem,
                        bool is_forced, struct error *error) {
    struct destination target;
    struct stat status;
    char head[HEAD_SIZE + 1] = "";
    if (!destination_find(&target, path) || target.is_stream)
        return true;
    if (!check_name(kind, path, error))
        return false;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0)
        return true;
    if (problem && problem->path && paths_share_file(path, problem->path))
        return fail(error, PCBNB_ERROR_ARGUMENT, "%s: this is the input, so it is not replaced",
                    path);
    if (!read_head(path, head) && !is_forced)
        return fail_system(error, path, "read", errno);
    if (has_sign(head, "pcbnb checkpoint*"))
        return fail(error, PCBNB_ERROR_ARGUMENT,
                    "%s: this is a checkpoint or a part, so it is not replaced", path);
    for (int i = 0; i < MOST_SIGNS && kinds[kind].signs[i]; i++)
        is_forced |= has_sign(head, kinds[kind].signs[i]);
    return is_forced ||
           fail(
               error, PCBNB_ERROR_ARGUMENT,
               "%s: this file exists, and is not %s%s; give another name, or --force to replace it",
               path, kinds[kind].format, kind == PCBNB_OUTPUT_TOUR ? "" : " that pcbnb wrote");
}
