/* The readers, and how they find vertices by name. Each fails with a message that names the file,
 * the line and the cause. */
#ifndef IO_READ_H
#define IO_READ_H

#include "io/scanner.h"

/* Fills an empty problem from a file of the TSPLIB family, a table or a drawing. */
bool read_instance(const struct input *input, problem_t *problem);

/* Replaces the problem's clusters, or leaves them as they are if it fails. */
bool read_clusters(const struct input *input, problem_t *problem);

/* Of vertices below n, by the names of `named` too unless that is NULL. `route` has room for n + 1.
 */
bool read_route(const struct input *input, const problem_t *named, int n, int *route, int *length);

/* For read_instance. The text is the whole file, in the problem's arena, and they take it over. */
bool read_tsplib(struct scanner *scanner, void *problem);
bool read_table(struct scanner *scanner, problem_t *problem, char *text);
bool read_dxf(struct scanner *scanner, problem_t *problem, char *text);

/* The outer bracket of a list of lists such as [[0, 1], [1, 0]], or NULL. A name may stand before
 * it in its line, as in `costs = array([[`. It adds the lines that it passes over to `line`. */
const char *find_nested_list(const char *text, int *line);

/* Takes one item of a list: up to a line's end or one of the `stops`, or else what stands in double
 * quotes. It is trimmed, but not cleaned. Returns where it ends. */
const char *take_item(const char *text, const char *stops, struct name *item);

/* By its name, or else by its number. Otherwise NOT_FOUND or AMBIGUOUS. */
int find_vertex(const problem_t *problem, const char *word);

/* Why that has failed, as a message. */
struct name unknown_vertex(const problem_t *problem, const char *word);

/* Takes the next item of the line if it is a name, or else its first word if that is. Otherwise it
 * takes nothing, and gives NOT_FOUND or AMBIGUOUS. */
int scan_name(struct scanner *scanner, const problem_t *problem);

/* Says why the item that begins there in the scanner's line is no vertex. */
bool fail_unknown_item(struct scanner *scanner, const problem_t *problem, const char *item_start,
                       pcbnb_error code);

/* Whether the text at the start of a file is a solver's solution of an exported model. */
bool is_milp_solution(const char *text, const problem_t *problem);

/* `route` has room for n vertices. Values that are not one route are PCBNB_ERROR_ROUTE. */
bool read_milp_solution(struct scanner *scanner, const problem_t *problem, int *route, int *length);

#endif
