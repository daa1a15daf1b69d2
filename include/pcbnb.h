/* pcbnb: exact routing through clusters, in a partial order. For C99 and later, and C++.
 *
 * After the version, types and errors come these sections:
 *
 *   The solver                       Embeddable bounds, for a search of your own
 *    1. Contexts                     12. A whole problem
 *    2. Making a problem             13. Prefixes
 *    3. Reading a file               14. Workspaces for plain matrices
 *    4. Inspecting a problem         15. Assignment
 *    5. Drawings                     16. Arborescence
 *    6. Routes                       17. Noon-Bean, H1 and H2
 *    7. Solving and results
 *    8. Statistics
 *    9. Long runs
 *   10. Packing
 *   11. Writing files
 *
 * These rules hold unless a function says otherwise.
 *
 * Numbering. Vertices and clusters count from 0. Files count from 1, and so do messages, unless
 *            you ask otherwise.
 * Costs.     A cost is an integer, in units of 10^-pcbnb_problem_decimals(). A matrix is row-major:
 *            entry i * n + j is the arc from i to j. Its diagonal is ignored.
 * Ownership. Inputs are copied, or used only during the call. Each handle is freed by its own
 *            _free function, which accepts NULL. A pointer from a getter belongs to the handle, and
 *            lasts until the handle is changed or freed. No other pointer may be NULL.
 * Errors.    A failed call changes nothing, and sets a handle that it would have made to NULL.
 *            How a solve ended is a status, not an error.
 * Threads.   There is no global state. A handle passed as const may be used by any number of
 *            threads at once, and any other by one at a time.
 * Cost.      Getters and setters take constant time. n is the number of vertices, m of clusters.
 * Growth.    Handles are opaque, and later releases may add values to the enumerations.
 */
#ifndef PCBNB_H
#define PCBNB_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif

/* ---- Version, types and errors ------------------------------------------------------------- */

#define PCBNB_VERSION "1.3.0"

/* The version of the library that is linked, which may be newer than this header. */
const char *pcbnb_version(void);

/* Seconds on the steady clock that time limits use. Safe in a signal handler. */
double pcbnb_clock(void);

typedef int64_t pcbnb_cost;

#define PCBNB_INFINITY INT64_MAX /* a missing arc, or no route */
#define PCBNB_NO_BOUND INT64_MIN /* a bound that is not known */
#define PCBNB_NONE (-1)          /* no vertex, or no cluster */
#define PCBNB_MAX_VERTICES 30000
#define PCBNB_MAX_THREADS 1024
#define PCBNB_MAX_PARTS 10000
#define PCBNB_COST_RANGE (INT64_C(1) << 55) /* the most that n times any |cost| may be */

typedef enum pcbnb_error {
    PCBNB_OK = 0,
    PCBNB_ERROR_MEMORY = 1,   /* the system or the memory limit refused an allocation */
    PCBNB_ERROR_FILE = 2,     /* a file cannot be read or written */
    PCBNB_ERROR_FORMAT = 3,   /* a file is malformed, or past the limits on size and cost */
    PCBNB_ERROR_ARGUMENT = 4, /* an argument is out of range, or does not fit the problem */
    PCBNB_ERROR_ROUTE = 5,    /* a given route is not feasible */
    PCBNB_ERROR_STOPPED = 6   /* cancelled, or out of time, with nothing to return */
} pcbnb_error;

/* A fixed description of the code. pcbnb_message has the particulars. */
const char *pcbnb_error_name(pcbnb_error error);

typedef struct pcbnb_context pcbnb_context;     /* settings, limits and the last error */
typedef struct pcbnb_problem pcbnb_problem;     /* costs, clusters, order and ends */
typedef struct pcbnb_result pcbnb_result;       /* the state of a solve, running or ended */
typedef struct pcbnb_bound pcbnb_bound;         /* a lower bound, prepared for one problem */
typedef struct pcbnb_prefix pcbnb_prefix;       /* the beginning of a route, with its bound */
typedef struct pcbnb_workspace pcbnb_workspace; /* memory for the routines on plain matrices */

/* ---- 1. Contexts: one for each thread that calls the library ------------------------------- */

/* A context with the default settings, or NULL if there is no memory. */
pcbnb_context *pcbnb_context_new(void);
void pcbnb_context_free(pcbnb_context *context);

/* Why the last call that took this context and returns a pcbnb_error failed, or "". It is one line
 * of UTF-8 with no control characters. For a malformed file it is "FILE:LINE: cause". */
const char *pcbnb_message(const pcbnb_context *context);

/* 0, the default, means the CPUs that the process may use. The getter gives the actual number. */
pcbnb_error pcbnb_set_threads(pcbnb_context *context, int threads);
int pcbnb_threads(const pcbnb_context *context);

/* "auto" (the default), "bnb", "dp", "cut" or "heuristic". */
pcbnb_error pcbnb_set_algorithm(pcbnb_context *context, const char *name);

/* The bound for "bnb" and "dp", also where "auto" runs them: "auto" (the default), "none", or a
 * name from pcbnb_bound_name. Several names with commas between them give the largest of those
 * bounds, and a slow one is computed only where the quick ones did not prune. */
pcbnb_error pcbnb_set_bound(pcbnb_context *context, const char *name);

/* Wall time for each later call, from its own start. INFINITY, the default, sets no limit. */
pcbnb_error pcbnb_set_time_limit(pcbnb_context *context, double seconds);

/* A solve stops once 100 * (cost - bound) / |bound| is at most this. The default is 0. */
pcbnb_error pcbnb_set_gap(pcbnb_context *context, double percent);

/* Memory for each later call, the problem included. 0, the default, means 80% of what the machine
 * or container has. Solves that run at the same time should each be given their share. */
void pcbnb_set_memory_limit(pcbnb_context *context, size_t bytes);

/* With one thread, and no limit reached, a seed always gives the same route. The default is 0. */
void pcbnb_set_seed(pcbnb_context *context, uint64_t seed);

/* Later solves start from this route, and fail with PCBNB_ERROR_ROUTE if it is not feasible. A
 * closed route may be rotated and may repeat its first vertex. Length 0 removes it. O(length).
 * For a drawing, one that cuts what lies wholly inside a closed contour first, but breaks the rest
 * of the order, is reordered with a notice. */
pcbnb_error pcbnb_set_initial_route(pcbnb_context *context, const int *route, int length);

/* Later solves, splits and merges also write this file: their route, and a proof of their bound
 * that pcbnb-verify can check. NULL, the default, turns that off. Bounds that a proof has no rule
 * for are then not used. A checkpoint or split that began with no proof is PCBNB_ERROR_ARGUMENT. If
 * the file cannot be written at the end, that is a notice, and the result is unsaved. */
pcbnb_error pcbnb_set_proof(pcbnb_context *context, const char *path);

/* Callbacks come from any thread of the solve, one at a time, and the solve waits for them. They
 * may call pcbnb_cancel, and any function with another context. Their first argument lasts only
 * for the call. NULL turns a callback off. */
typedef void pcbnb_result_callback(const pcbnb_result *state, void *user);
typedef void pcbnb_notice_callback(const char *message, void *user);

/* Called at each new route, each rise of the bound, and now and then during a long step. */
void pcbnb_on_progress(pcbnb_context *context, pcbnb_result_callback *callback, void *user);

/* Called for each route that is cheaper than all before it, once it has been checked. */
void pcbnb_on_route(pcbnb_context *context, pcbnb_result_callback *callback, void *user);

/* Called for remarks: rounded costs, an ignored key, why a problem is infeasible. */
void pcbnb_on_notice(pcbnb_context *context, pcbnb_notice_callback *callback, void *user);

/* Stops the running call, and all later ones until pcbnb_resume. A solve still returns its best
 * route and bound. Both are safe from any thread and from a signal handler. */
void pcbnb_cancel(pcbnb_context *context);
void pcbnb_resume(pcbnb_context *context);

/* ---- 2. Making a problem ------------------------------------------------------------------- */

/* A closed tour through all n vertices, with costs in units of 10^-decimals (0 to 6). O(n^2). */
pcbnb_error pcbnb_problem_new(pcbnb_context *context, int n, const pcbnb_cost *costs, int decimals,
                              pcbnb_problem **problem);

typedef enum pcbnb_type { PCBNB_SIGNED = 1, PCBNB_UNSIGNED = 2, PCBNB_REAL = 3 } pcbnb_type;

/* A table of numbers as it lies in memory, in the machine's byte order. */
typedef struct pcbnb_array {
    const void *data; /* the first number of the first row */
    pcbnb_type type;
    int size; /* of a number in bytes: 1, 2, 4 or 8, and for a real one 4 or 8 */
    int rows, columns;
    ptrdiff_t row_step, column_step; /* in bytes */
} pcbnb_array;

/* A closed tour with a square array of costs. INFINITY and PCBNB_INFINITY are missing arcs. Real
 * costs get the fewest decimals that hold them, or are rounded with a notice. O(n^2). */
pcbnb_error pcbnb_problem_from_array(pcbnb_context *context, const pcbnb_array *costs,
                                     pcbnb_problem **problem);

typedef enum pcbnb_metric {
    PCBNB_EUCLIDEAN = 1,   /* of x, y and perhaps z, to seven digits across all points */
    PCBNB_GREAT_CIRCLE = 2 /* whole metres, of latitude and longitude in degrees */
} pcbnb_metric;

/* A closed tour through the points, which are the array's rows. It has no matrix. O(n). */
pcbnb_error pcbnb_problem_from_points(pcbnb_context *context, const pcbnb_array *points,
                                      pcbnb_metric metric, pcbnb_problem **problem);

void pcbnb_problem_free(pcbnb_problem *problem);

/* Gives each vertex a name, in UTF-8 of 1 to 255 bytes. The problem must have none yet. O(n). */
pcbnb_error pcbnb_problem_set_names(pcbnb_context *context, pcbnb_problem *problem,
                                    const char *const *names);

/* From now on, messages and plots count its vertices and clusters from 0, and a text finds a vertex
 * only by its name. Files, and messages that quote one, still count from 1. */
void pcbnb_problem_count_from_zero(pcbnb_problem *problem);

/* The next three give clusters to a problem that has no clusters or order yet. A vertex in no
 * cluster is not visited, unless it is the start or the end. Each is O(n), plus the file. */

/* cluster_of[v] is below m, or PCBNB_NONE. visits[c] runs from 0 to the size of cluster c; NULL
 * means one visit to each. */
pcbnb_error pcbnb_problem_set_clusters(pcbnb_context *context, pcbnb_problem *problem, int m,
                                       const int *cluster_of, const int *visits);

/* Reads a cluster file. Set the start and end first, since `rest` leaves them out. */
pcbnb_error pcbnb_problem_read_clusters(pcbnb_context *context, pcbnb_problem *problem,
                                        const char *path);

/* Exactly k vertices besides the start and end, which must be set first. */
pcbnb_error pcbnb_problem_set_visits(pcbnb_context *context, pcbnb_problem *problem, int k);

/* Every visit to cluster `before` comes before every visit to cluster `after`. The order is
 * transitive. Without clusters, each vertex is its own. The first call allocates m^2 bits. */
pcbnb_error pcbnb_problem_add_order(pcbnb_context *context, pcbnb_problem *problem, int before,
                                    int after);

/* The route begins at this vertex, or with a vertex of this cluster. */
pcbnb_error pcbnb_problem_set_start(pcbnb_context *context, pcbnb_problem *problem, int vertex);
pcbnb_error pcbnb_problem_set_start_cluster(pcbnb_context *context, pcbnb_problem *problem,
                                            int cluster);

/* The route is a path that ends at this vertex, or a closed route if that is also the start. */
pcbnb_error pcbnb_problem_set_end(pcbnb_context *context, pcbnb_problem *problem, int vertex);

/* The route is a path. An end that is not set is free. */
void pcbnb_problem_set_path(pcbnb_problem *problem);

/* This vertex is on the route, as one of its cluster's visits. */
pcbnb_error pcbnb_problem_require(pcbnb_context *context, pcbnb_problem *problem, int vertex);

/* The same for a list of names or numbers from 1, with commas or semicolons between them. A name
 * that contains one of those goes in double quotes. O(list). */
pcbnb_error pcbnb_problem_require_list(pcbnb_context *context, pcbnb_problem *problem,
                                       const char *list);

/* The route uses this edge, or this arc if costs are asymmetric, and pays for it. Both ends are
 * then required. O(fixed edges), and O(n^2) the first time for a matrix. */
pcbnb_error pcbnb_problem_fix_edge(pcbnb_context *context, pcbnb_problem *problem, int from,
                                   int to);

/* ---- 3. Reading a file --------------------------------------------------------------------- */

/* Reads a file of the TSPLIB family, a table of places or costs, or a DXF drawing, told apart by
 * their content; "-" is standard input. `name` stands for the buffer in messages. Linear in the
 * size of the text. */
pcbnb_error pcbnb_problem_read(pcbnb_context *context, const char *path, pcbnb_problem **problem);
pcbnb_error pcbnb_problem_parse(pcbnb_context *context, const char *name, const void *text,
                                size_t size, pcbnb_problem **problem);

/* Names the columns of each table that is read later, by heading or by number from 1, as in
 * "name=Ort,lat=Breite,lon=3,cluster=". An empty one turns that role off, and a role that is left
 * out is found by its heading. The roles are name, lat, lon, x, y, z, cluster, after, from, to and
 * cost. NULL is the default. Reading fails with PCBNB_ERROR_ARGUMENT if the file lacks one of the
 * columns, or is no table. */
pcbnb_error pcbnb_set_columns(pcbnb_context *context, const char *list);

/* The encoding of each file that is read later and has no byte-order mark, by a name that iconv
 * knows. NULL, the default, means UTF-8, or for a drawing what its header says. */
pcbnb_error pcbnb_set_encoding(pcbnb_context *context, const char *name);

/* The number, such as "-1", that stands for a missing arc among the costs that are read later.
 * "none" says that every number is a cost. With NULL, the default, costs that look as if they had
 * such a number are refused. */
pcbnb_error pcbnb_set_missing(pcbnb_context *context, const char *value);

/* Whether later readings take a doubtful file as it stands, such as one whose last row looks like
 * totals, and give a notice. By default it is refused. */
void pcbnb_set_literal(pcbnb_context *context, int is_literal);

/* ---- 4. Inspecting a problem --------------------------------------------------------------- */

/* The vertex with this name, in any letter case if that is not ambiguous, or else with this number
 * from 1. Otherwise PCBNB_ERROR_ARGUMENT. */
pcbnb_error pcbnb_problem_find_vertex(pcbnb_context *context, const pcbnb_problem *problem,
                                      const char *name, int *vertex);

const char *pcbnb_problem_name(const pcbnb_problem *problem); /* UTF-8, no control characters */
int pcbnb_problem_vertices(const pcbnb_problem *problem);
int pcbnb_problem_clusters(const pcbnb_problem *problem);
int pcbnb_problem_decimals(const pcbnb_problem *problem);
int pcbnb_problem_is_closed(const pcbnb_problem *problem);

/* The number of vertices on every route. O(m). */
int pcbnb_problem_route_length(const pcbnb_problem *problem);

/* The rest of a problem, read back. A vertex or cluster that does not exist gives PCBNB_INFINITY,
 * PCBNB_NONE, NULL or 0. A route pays for its arcs, and for the weight of each of its vertices. */
pcbnb_cost pcbnb_problem_cost(const pcbnb_problem *problem, int from, int to);
pcbnb_cost pcbnb_problem_weight(const pcbnb_problem *problem, int vertex);
const char *pcbnb_problem_vertex_name(const pcbnb_problem *problem, int vertex); /* or NULL */
int pcbnb_problem_cluster_of(const pcbnb_problem *problem, int vertex);
const char *pcbnb_problem_cluster_name(const pcbnb_problem *problem, int cluster); /* or NULL */
int pcbnb_problem_visits(const pcbnb_problem *problem, int cluster);
int pcbnb_problem_is_required(const pcbnb_problem *problem, int vertex);
int pcbnb_problem_start(const pcbnb_problem *problem);
int pcbnb_problem_start_cluster(const pcbnb_problem *problem);
int pcbnb_problem_end(const pcbnb_problem *problem);

/* Writes all n * n costs, with 0 on the diagonal. */
void pcbnb_problem_matrix(const pcbnb_problem *problem, pcbnb_cost *costs);

/* Whether this pair of clusters was given. The order is the transitive closure of such pairs. */
int pcbnb_problem_has_order(const pcbnb_problem *problem, int before, int after);

/* How many such pairs were given. O(clusters * clusters / 64). */
int64_t pcbnb_problem_order_pairs(const pcbnb_problem *problem);

/* Writes them, as two numbers each. It takes as long. */
void pcbnb_problem_order(const pcbnb_problem *problem, int *pairs);

/* Whether there is a fixed edge with this index, from 0. If so, its ends are written. */
int pcbnb_problem_fixed_edge(const pcbnb_problem *problem, int index, int ends[2]);

/* Whether the vertex has coordinates. If so, they are written as in the file, with 0 for no third.
 */
int pcbnb_problem_coordinates(const pcbnb_problem *problem, int vertex, double xyz[3]);

/* Writes a cost exactly, in the problem's units, and returns `text`. Needs no locale. */
#define PCBNB_COST_TEXT 32
char *pcbnb_format_cost(const pcbnb_problem *problem, pcbnb_cost cost, char text[PCBNB_COST_TEXT]);

/* ---- 5. Drawings ---------------------------------------------------------------------------
 * A DXF drawing is read as a problem with a cluster for each contour. Vertex 0 is home and the
 * start. The others are candidate pierce points, or the two directions of an open stroke, and their
 * coordinates are where the cut begins. These settings apply to each later reading. */

/* The default is 0, 0. */
pcbnb_error pcbnb_set_home(pcbnb_context *context, double x, double y);

/* The layers to cut, with commas between them, or NULL, the default, for all that are visible and
 * plotted. Reading fails with PCBNB_ERROR_ARGUMENT if the drawing lacks one. */
pcbnb_error pcbnb_set_layers(pcbnb_context *context, const char *list);

/* About this many candidates on each closed contour. 0 means the default, which is 8. */
pcbnb_error pcbnb_set_pierce_points(pcbnb_context *context, int count);

/* Ends this close meet. 0 means the default, which follows the size of the contours. */
pcbnb_error pcbnb_set_tolerance(pcbnb_context *context, double distance);

/* Whether each POINT is a stop, as for drilling. By default POINTs are left out. */
void pcbnb_set_points(pcbnb_context *context, int are_stops);

/* The units that the drawing states, such as "mm", or NULL. */
const char *pcbnb_problem_units(const pcbnb_problem *problem);

/* These are 0 for a problem that is no drawing. The last is the travel with the beam off if each
 * entity were cut in the order and direction of the file. Both lengths are in the drawing's units.
 */
int pcbnb_problem_contours(const pcbnb_problem *problem);
double pcbnb_problem_cut_length(const pcbnb_problem *problem);
double pcbnb_problem_drawn_travel(const pcbnb_problem *problem);

/* ---- 6. Routes ----------------------------------------------------------------------------- */

/* Reads a TSPLIB tour, a list of vertices or names, the output of PCGLNS, or a MILP solver's
 * solution of an exported model, without checking it. `route` needs room for n + 1 vertices. A
 * longer list, an unknown vertex, or a solution that is not one route, is PCBNB_ERROR_ROUTE. */
pcbnb_error pcbnb_route_read(pcbnb_context *context, const pcbnb_problem *problem, const char *path,
                             int *route, int *length);

/* Gives the route's cost, or PCBNB_ERROR_ROUTE with the reason as the message. A closed route may
 * be rotated and may repeat its first vertex. O(n + pairs in the order). */
pcbnb_error pcbnb_route_check(pcbnb_context *context, const pcbnb_problem *problem,
                              const int *route, int length, pcbnb_cost *cost);

/* ---- 7. Solving and results ---------------------------------------------------------------- */

typedef enum pcbnb_status {
    PCBNB_RUNNING = 0, /* seen only by callbacks */
    PCBNB_OPTIMAL = 1,
    PCBNB_FEASIBLE =
        2, /* the heuristic, a split or a merge ended with no proof, and perhaps no route */
    PCBNB_GAP_LIMIT = 3,
    PCBNB_TIME_LIMIT = 4,
    PCBNB_MEMORY_LIMIT = 5,
    PCBNB_INTERRUPTED = 6,
    PCBNB_INFEASIBLE = 7,
    PCBNB_PART_DONE = 8 /* a part of a split holds no better route */
} pcbnb_status;

/* "optimal", "time_limit" and so on. */
const char *pcbnb_status_name(pcbnb_status status);

/* Searches until it has a proof or reaches a limit. Exponential time in the worst case. A proof
 * takes at least 8 n^2 bytes; with coordinates, a route and a bound take O(n). The result does not
 * refer to the context or the problem. */
pcbnb_error pcbnb_solve(pcbnb_context *context, const pcbnb_problem *problem,
                        pcbnb_result **result);

/* The result of a solve that was stopped before it began, with no route and no bound: for callers
 * that report PCBNB_ERROR_STOPPED from reading in the same way as any other stop. */
pcbnb_error pcbnb_result_stopped(pcbnb_context *context, pcbnb_result **result);

/* Reads a tour of the ATSP that pcbnb_write_atsp writes for this problem, and gives the route that
 * it stands for, checked, as a PCBNB_FEASIBLE result. PCBNB_ERROR_ROUTE if there is none. */
pcbnb_error pcbnb_atsp_tour_read(pcbnb_context *context, const pcbnb_problem *problem,
                                 const char *path, pcbnb_result **result);

/* A copy, also of a callback's state, or NULL if there is no memory. O(length). */
pcbnb_result *pcbnb_result_copy(const pcbnb_result *result);
void pcbnb_result_free(pcbnb_result *result);

pcbnb_status pcbnb_result_status(const pcbnb_result *result);

/* PCBNB_INFINITY where no route is known. */
pcbnb_cost pcbnb_result_cost(const pcbnb_result *result);

/* No route costs less. PCBNB_INFINITY for an infeasible problem. */
pcbnb_cost pcbnb_result_bound(const pcbnb_result *result);

/* In percent of the bound. INFINITY with no route, or with a cost above a bound of 0. */
double pcbnb_result_gap(const pcbnb_result *result);

/* The best route, which does not repeat its first vertex. Its length is 0 if there is none. */
const int *pcbnb_result_route(const pcbnb_result *result);
int pcbnb_result_length(const pcbnb_result *result);

double pcbnb_result_seconds(const pcbnb_result *result);
uint64_t pcbnb_result_nodes(const pcbnb_result *result);     /* nodes and states expanded */
uint64_t pcbnb_result_open(const pcbnb_result *result);      /* nodes or labels that wait */
size_t pcbnb_result_memory(const pcbnb_result *result);      /* bytes in use */
size_t pcbnb_result_peak_memory(const pcbnb_result *result); /* the most so far */

/* In a callback: one word for what is going on, such as "route", "lp" or "dp". */
const char *pcbnb_result_event(const pcbnb_result *result);

/* In a callback: the share of its layers that the dynamic programme has done, or -1. */
double pcbnb_result_fraction(const pcbnb_result *result);

/* ---- 8. Statistics ------------------------------------------------------------------------- */

/* These tell where the effort of a finished solve went. They leave out earlier runs on the same
 * checkpoint. The names of methods and of cut families may change from release to release. */

/* The bound of the root LP or of a flow relaxation before any search, or PCBNB_NO_BOUND. */
pcbnb_cost pcbnb_result_root_bound(const pcbnb_result *result);

/* When the best route was found, from the start of the solve. */
double pcbnb_result_seconds_to_best(const pcbnb_result *result);

/* The time in which at most one thread worked on the bound. */
double pcbnb_result_serial_seconds(const pcbnb_result *result);

/* The method that closed the gap, or NULL with no proof. It is "presolve" if none had to run, and
 * "checkpoint" if an earlier run had the proof. */
const char *pcbnb_result_proved_by(const pcbnb_result *result);

/* The name of each method that ran, for index 0, 1, ..., and then NULL. With a name, these write
 * its seconds, its nodes, and the number of improving routes that it found. Any pointer may be
 * NULL. */
const char *pcbnb_result_method(const pcbnb_result *result, int index, double *seconds,
                                uint64_t *nodes, uint64_t *routes);

/* Likewise for each family of cuts, with the number that were added to an LP. */
const char *pcbnb_result_cut_family(const pcbnb_result *result, int index, uint64_t *count);

/* ---- 9. Long runs -------------------------------------------------------------------------- */

/* Later solves go on from this file if it exists, and save to it now and then, at any stop and at
 * the end. NULL, the default, turns that off. A file that is damaged or of another problem is
 * PCBNB_ERROR_FORMAT, one in use by another solve PCBNB_ERROR_FILE, and either is left as it is. A
 * save that fails is a notice, and leaves the last good file. */
pcbnb_error pcbnb_set_checkpoint(pcbnb_context *context, const char *path);

/* Seconds between saves. 0, the default, means a minute, or more where saving would take over 5% of
 * the time. */
pcbnb_error pcbnb_set_checkpoint_interval(pcbnb_context *context, double seconds);

/* Asks the running solve to save as soon as it can. Safe from any thread and from a signal handler.
 */
void pcbnb_request_checkpoint(pcbnb_context *context);

/* Writes the checkpoints FOLDER/1.part and so on, which together cover the problem, or what the
 * context's checkpoint leaves open. That one must exist, and is not changed. The folder is made,
 * and must have no parts yet. The result is PCBNB_FEASIBLE, with the route and bound so far. */
pcbnb_error pcbnb_split(pcbnb_context *context, const pcbnb_problem *problem, int parts,
                        const char *folder, pcbnb_result **result);

/* The result of the whole problem, from the parts in the folder and those of FOLDER/3 for part 3.
 * It is PCBNB_FEASIBLE while any part is open. A missing or damaged part is open, with a notice. */
pcbnb_error pcbnb_merge(pcbnb_context *context, const pcbnb_problem *problem, const char *folder,
                        pcbnb_result **result);

/* With the earlier runs on the checkpoint, or for a merge with the split and all parts. */
double pcbnb_result_total_seconds(const pcbnb_result *result);

/* Whether the last save of the solve failed, or the writing of its proof. */
int pcbnb_result_is_unsaved(const pcbnb_result *result);

/* The number of the part that was solved, from 1, and the number of parts; or 0. A part's bound
 * holds for the whole problem. */
int pcbnb_result_part(const pcbnb_result *result);
int pcbnb_result_parts(const pcbnb_result *result);

/* The open parts of a merge for index 0, 1, ..., and then 0. */
int pcbnb_result_open_part(const pcbnb_result *result, int index);

/* ---- 10. Packing ---------------------------------------------------------------------------
 * A problem or a result as bytes, for another process or machine, or a later release. The bytes
 * belong to the context until it next packs. Damaged ones are PCBNB_ERROR_FORMAT. Each call is
 * linear in their number. */

pcbnb_error pcbnb_problem_pack(pcbnb_context *context, const pcbnb_problem *problem,
                               const void **bytes, size_t *size);
pcbnb_error pcbnb_problem_unpack(pcbnb_context *context, const void *bytes, size_t size,
                                 pcbnb_problem **problem);

/* These keep what the writers need: the status, route, cost and bound, and their history. */
pcbnb_error pcbnb_result_pack(pcbnb_context *context, const pcbnb_result *result,
                              const void **bytes, size_t *size);
pcbnb_error pcbnb_result_unpack(pcbnb_context *context, const void *bytes, size_t size,
                                pcbnb_result **result);

/* ---- 11. Writing files ---------------------------------------------------------------------
 * A regular file is replaced atomically: it is the old one or the whole new one at every moment,
 * also after a power cut. Links are followed. The path "-" is standard output. Output does not
 * depend on the locale.
 *
 * A file is replaced only if it is empty or an earlier output of the same kind. Any other, and a
 * name such as "a.png" that promises another format, is PCBNB_ERROR_ARGUMENT. */

/* Whether later outputs, a proof included, replace other files too. They never replace a
 * checkpoint, or the file that the problem was read from. */
void pcbnb_set_force(pcbnb_context *context, int is_forced);

typedef enum pcbnb_output {
    PCBNB_OUTPUT_TOUR = 1,
    PCBNB_OUTPUT_CSV = 2,
    PCBNB_OUTPUT_DXF = 3,
    PCBNB_OUTPUT_PLOT = 4,
    PCBNB_OUTPUT_PROOF = 5,
    PCBNB_OUTPUT_PROBLEM = 6,
    PCBNB_OUTPUT_MILP = 7,
    PCBNB_OUTPUT_MILP_START = 8,
    PCBNB_OUTPUT_ATSP = 9
} pcbnb_output;

/* Says, before a long solve, whether that output could be written there. It changes no file. */
pcbnb_error pcbnb_check_output(pcbnb_context *context, pcbnb_output kind, const char *path);

/* Whether the path is written in place instead: "-", /dev/stdout, /dev/fd/N, a pipe or a device. */
int pcbnb_is_stream(const char *path);

/* Whether both paths lead to one regular file, by any name or link, even if it is yet to be made.
 */
int pcbnb_is_same_file(const char *path, const char *other);

/* Says whether the system would let the path be written, and leaves the file as it is. */
pcbnb_error pcbnb_check_writable(pcbnb_context *context, const char *path);

/* The result's route as a TSPLIB tour. O(length). */
pcbnb_error pcbnb_write_tour(pcbnb_context *context, const pcbnb_problem *problem,
                             const pcbnb_result *result, const char *path);

/* The stops as a table: `stop`, the input's own columns, `leg` and `total`. A closed route gets a
 * last row for its return. It has the input's separator, decimal mark and encoding. O(length). */
pcbnb_error pcbnb_write_csv(pcbnb_context *context, const pcbnb_problem *problem,
                            const pcbnb_result *result, const char *path);

/* The drawing that was read, with its cuts in order. For any other problem, PCBNB_ERROR_ARGUMENT.
 */
pcbnb_error pcbnb_write_dxf(pcbnb_context *context, const pcbnb_problem *problem,
                            const pcbnb_result *result, const char *path);

/* An SVG picture of the route, and of cost and bound over time. O(n + m^2). */
pcbnb_error pcbnb_write_plot(pcbnb_context *context, const pcbnb_problem *problem,
                             const pcbnb_result *result, const char *path);

/* The problem as a plain file of the TSPLIB family, with the same vertex numbers and a whole
 * matrix. A path's end and required vertices do not fit there, so a notice gives them as options.
 * Visit counts other than 1, or a cost of -1 beside clusters, are PCBNB_ERROR_ARGUMENT. O(n^2). */
pcbnb_error pcbnb_write_problem(pcbnb_context *context, const pcbnb_problem *problem,
                                const char *path);

typedef enum pcbnb_milp_model {
    PCBNB_MILP_MTZ = 1,  /* Miller-Tucker-Zemlin */
    PCBNB_MILP_FLOW = 2, /* Gavish-Graves */
    PCBNB_MILP_COMBINED = 3,
    PCBNB_MILP_ORDER = 4 /* Sarin-Sherali-Bhootra */
} pcbnb_milp_model;

#define PCBNB_TIGHTEN_PAIRS 1U /* x_ij + x_ji <= 1 */
#define PCBNB_TIGHTEN_COUNT 2U /* the number of arcs on the route */

/* The problem as a MILP in LP format. `tighten` is a sum of the flags above. O(n^2), plus the cube
 * of the clusters for the order model, which is PCBNB_ERROR_ARGUMENT past ten million rows. */
pcbnb_error pcbnb_write_milp(pcbnb_context *context, const pcbnb_problem *problem,
                             pcbnb_milp_model model, unsigned tighten, const char *path);

/* A route as a start for that MILP, with a value for each of its variables. A path that ends in
 * ".sol" gets HiGHS's layout, ".cbc" CBC's, and any other Gurobi's lines of name and value. A route
 * that is not feasible is PCBNB_ERROR_ROUTE. It takes as long as the MILP. */
pcbnb_error pcbnb_write_milp_start(pcbnb_context *context, const pcbnb_problem *problem,
                                   pcbnb_milp_model model, const int *route, int length,
                                   const char *path);

/* The Noon-Bean ATSP, with the offset to subtract in its COMMENT. With an order it is a
 * relaxation. A choice of several visits to a cluster is PCBNB_ERROR_ARGUMENT. O(n^2). */
pcbnb_error pcbnb_write_atsp(pcbnb_context *context, const pcbnb_problem *problem,
                             const char *path);

/* ---- 12. Embeddable bounds: a whole problem ------------------------------------------------
 * The rest of this header gives lower bounds to a search of your own. Sections 12 and 13 work on a
 * pcbnb_problem, and respect its clusters, order and ends. Sections 14 to 17 need only a matrix. */

/* The names of the bounds for index 0, 1, ..., with the slow ones last, and then NULL. */
const char *pcbnb_bound_name(int index);

/* Prepares a bound, with a name or a list as for pcbnb_set_bound: a matrix, and for "dual" a linear
 * programme and for "subset" a table. The problem must outlive it, unchanged. If the search has
 * several first vertices to try, each needs its own, and they are prepared once, by the first
 * pcbnb_prefix_new or by the pcbnb_bound_prefix that needs one. Any number of threads may share a
 * bound, also in pcbnb_bound_prefix, where they take turns. */
pcbnb_error pcbnb_bound_new(pcbnb_context *context, const pcbnb_problem *problem, const char *name,
                            pcbnb_bound **bound);
void pcbnb_bound_free(pcbnb_bound *bound);

/* No feasible route that begins with this prefix costs less than *value, the prefix included.
 * Length 0 bounds the whole problem. A prefix that breaks a rule gives PCBNB_INFINITY. It takes
 * O(n) for "dual", "patterns" and "subset", O(n^2) for "msap-", O(n^3) for "ap-" or "-h2", and
 * exponential time for "atsp-". With one visit to each cluster, "-h1" has m in place of n. */
pcbnb_error pcbnb_bound_prefix(pcbnb_context *context, pcbnb_bound *bound, const int *prefix,
                               int length, pcbnb_cost *value);

/* ---- 13. Embeddable bounds: prefixes -------------------------------------------------------
 * A prefix is the beginning of a route, for a search of your own. Each thread makes its own from a
 * shared bound, which must outlive its use. Once it is made, nothing here allocates, with two
 * exceptions: an "atsp-" bound runs a solve, and a first vertex that is no child of the empty
 * prefix is prepared when it is pushed. */

/* An empty prefix. Its bound is that of the whole problem. */
pcbnb_error pcbnb_prefix_new(pcbnb_context *context, const pcbnb_bound *bound,
                             pcbnb_prefix **prefix);
void pcbnb_prefix_free(pcbnb_prefix *prefix);

/* Appends a vertex and computes the bound. A step that breaks a rule is PCBNB_ERROR_ROUTE. The
 * start and the order hold along the prefix as it stands, with no rotation. */
pcbnb_error pcbnb_prefix_push(pcbnb_context *context, pcbnb_prefix *prefix, int vertex);

/* Removes the last vertex and returns it, or PCBNB_NONE if there is none. Constant time. */
int pcbnb_prefix_pop(pcbnb_prefix *prefix);

/* Lists each vertex that may come next with the bound after it, from the least bound. Those whose
 * bound is infinite are left out. Both arrays need room for n. Where a closed route may begin
 * anywhere, the empty prefix lists only enough vertices for one rotation of every route. */
pcbnb_error pcbnb_prefix_children(pcbnb_context *context, pcbnb_prefix *prefix, int *vertices,
                                  pcbnb_cost *bounds, int *count);

/* As pcbnb_bound_prefix gives it. For a whole route it is the cost, or PCBNB_INFINITY if that route
 * is not feasible. A route is whole at pcbnb_problem_route_length vertices. */
pcbnb_cost pcbnb_prefix_bound(const pcbnb_prefix *prefix);

int pcbnb_prefix_length(const pcbnb_prefix *prefix);
const int *pcbnb_prefix_vertices(const pcbnb_prefix *prefix);

/* ---- 14. Embeddable bounds: workspaces for plain matrices ----------------------------------
 * The routines of sections 15 to 17 take a workspace in place of a context, and only
 * pcbnb_assignment_mark allocates. Costs may be negative or PCBNB_INFINITY. The routines return
 * PCBNB_ERROR_ARGUMENT if n is outside 1 to the workspace's capacity, if a cost is outside
 * PCBNB_COST_RANGE, or if a vertex or cluster does not exist. */

/* Room for matrices of up to `capacity` rows, in about 20 capacity^2 bytes, or NULL. */
pcbnb_workspace *pcbnb_workspace_new(int capacity);
void pcbnb_workspace_free(pcbnb_workspace *workspace);

/* Why the last call on this workspace that returns a pcbnb_error failed, or "". */
const char *pcbnb_workspace_message(const pcbnb_workspace *workspace);

/* From now on, its messages count from 0. */
void pcbnb_workspace_count_from_zero(pcbnb_workspace *workspace);

/* Converts a square array, as for pcbnb_problem_from_array, into such a matrix. Decimals are given
 * up so that the costs stay in range when multiplied by `growth`, which is at least 1. O(n^2). */
pcbnb_error pcbnb_costs_from_array(pcbnb_context *context, const pcbnb_array *array, int growth,
                                   pcbnb_cost *costs, int *decimals);

/* ---- 15. Embeddable bounds: assignment ----------------------------------------------------- */

/* The cheapest way to give each row its own column, never on the diagonal, or PCBNB_INFINITY. It is
 * a lower bound on every tour. The workspace keeps the matrix and the solution. O(n^3). */
pcbnb_error pcbnb_assignment(pcbnb_workspace *workspace, int n, const pcbnb_cost *costs,
                             pcbnb_cost *value);

/* These change the workspace's assignment problem, and solve it again in O(n^2). The first forces
 * an arc into the solution, by removing its row and column; its cost stays in *value. The second
 * forbids an arc. */
pcbnb_error pcbnb_assignment_force(pcbnb_workspace *workspace, int row, int column,
                                   pcbnb_cost *value);
pcbnb_error pcbnb_assignment_forbid(pcbnb_workspace *workspace, int row, int column,
                                    pcbnb_cost *value);

/* For a depth-first search. The first notes the assignment problem and its solution. The second
 * goes back to the last mark, however many arcs were forced or forbidden since, and drops that
 * mark. Each takes O(n), plus the forbidden arcs. The first mark allocates 48 n^2 bytes, which hold
 * n marks; more marks allocate more. pcbnb_assignment drops all marks. */
pcbnb_error pcbnb_assignment_mark(pcbnb_workspace *workspace);
pcbnb_error pcbnb_assignment_undo(pcbnb_workspace *workspace, pcbnb_cost *value);

/* Copies an assignment problem with its solution, and without its marks. O(n^2). */
pcbnb_error pcbnb_assignment_copy(pcbnb_workspace *to, const pcbnb_workspace *from);

/* The solution, while its value is finite: each row's column, and duals that sum to the value, with
 * row[i] + column[j] <= cost(i, j) on each arc that is left. Other routines do not disturb it. */
const int *pcbnb_assignment_columns(const pcbnb_workspace *workspace);
const pcbnb_cost *pcbnb_assignment_row_duals(const pcbnb_workspace *workspace);
const pcbnb_cost *pcbnb_assignment_column_duals(const pcbnb_workspace *workspace);

/* ---- 16. Embeddable bounds: arborescence --------------------------------------------------- */

/* The cheapest tree of arcs that reaches every vertex from the root, or PCBNB_INFINITY. `parents`,
 * which may be NULL, gets each vertex's predecessor, and PCBNB_NONE for the root. O(n^2). */
pcbnb_error pcbnb_arborescence(pcbnb_workspace *workspace, int n, const pcbnb_cost *costs, int root,
                               int *parents, pcbnb_cost *value);

/* ---- 17. Embeddable bounds: Noon-Bean, H1 and H2 -------------------------------------------
 * These reductions are for tours through one vertex of each of m >= 2 clusters, none empty.
 * cluster_of[v] is below m. The caller provides the output, which may not overlap the input. */

/* Noon-Bean: an n by n ATSP whose optimum, less *offset, is the tour's. Its costs grow about m
 * times, and must stay in range too. O(n^2). */
pcbnb_error pcbnb_noon_bean(pcbnb_workspace *workspace, int n, const pcbnb_cost *costs, int m,
                            const int *cluster_of, pcbnb_cost *atsp, pcbnb_cost *offset);

/* The way back: the m vertices that a tour of that ATSP stands for. PCBNB_ERROR_ROUTE if it enters
 * a cluster twice, as no optimal tour of a feasible problem does. O(n). */
pcbnb_error pcbnb_noon_bean_route(pcbnb_workspace *workspace, int n, int m, const int *cluster_of,
                                  const int *atsp_tour, int *route);

/* H1: the m by m matrix of the cheapest arcs between clusters. A bound on its tours is a bound on
 * ours. O(n^2). */
pcbnb_error pcbnb_h1(pcbnb_workspace *workspace, int n, const pcbnb_cost *costs, int m,
                     const int *cluster_of, pcbnb_cost *h1);

/* H2: the matrix of the cheapest two-step paths between clusters. Half of a bound on its tours is a
 * bound on ours. It has m | 1 rows and columns: for even m, cluster 0 is also row m. O(n m^2 +
 * n^2). */
pcbnb_error pcbnb_h2(pcbnb_workspace *workspace, int n, const pcbnb_cost *costs, int m,
                     const int *cluster_of, pcbnb_cost *h2);

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
