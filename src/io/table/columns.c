/* Gives each role a column: the one that the user chose, or whose heading and cells fit best. Says
 * what is wrong if there is none, and how to name the right one. */
#include "io/table/columns.h"

#include <stdio.h>

#define NAME_THE_COLUMNS                                                                           \
    "name the columns, as in --columns name=1,lat=2,lon=3 or from=1,to=2,cost=3"

/* Added to the rank of a heading's word, so that each outweighs all that come before it. */
enum { HAS_OTHER_WORD = 10, IS_INEXACT = 20, UNFIT = 100 };

static bool has_letter(const char *text) {
    while (*text && !is_letter(*text) && !(*text & 0x80))
        text++;
    return *text != '\0';
}

static void survey_cell(struct survey *survey, const char *text) {
    enum content content = parse_quantity(text, &(struct quantity){0});
    if (content == BLANK)
        return;
    bool is_angle = parse_angle(text, &(struct angle){0}), is_position = is_surely_position(text),
         is_number = parse_number(text, &(struct number){0});
    survey->filled++;
    survey->costs += content != WORDS;
    survey->angles += is_angle || is_number;
    survey->positions += is_position;
    survey->texts += !is_number && !is_position && has_letter(text);
}

static bool is_mostly(const struct survey *survey, int count) {
    return count > 0 && 2 * count >= survey->filled;
}

/* R's write.table leaves the column of row names out of the heading. Those are rising numbers, or
 * else the only names. */
static bool has_row_names(const struct columns *columns) {
    const struct row *heading = columns->heading;
    bool are_longer = false, are_rising = true, are_words = true;
    char *cell = heading->cells;
    for (int i = 0; i < heading->used; i++, cell = next_cell(cell))
        are_words &= read_heading(cell).exact != NAME;
    cost_t last = -1;
    for (const struct row *row = columns->rows; row < columns->rows + columns->row_count; row++) {
        struct number number;
        if (row->count != heading->count + 1)
            return false;
        bool is_number = number_parse(row->cells, &number);
        are_longer |= row->used == row->count;
        are_rising &=
            is_number && !number.mark && number.digits > last && (last >= 0 || number.digits <= 1);
        are_words &= !is_number;
        last = number.digits;
    }
    return are_longer && (are_rising || are_words);
}

static void survey_columns(struct columns *columns) {
    const struct row *heading = columns->heading;
    int rows = int_min(columns->row_count, SURVEYED_ROWS);
    columns->shift = heading && has_row_names(columns);
    columns->count = heading ? heading->count + columns->shift : 0;
    for (int i = 0; !heading && i < rows; i++)
        columns->count = int_max(columns->count, columns->rows[i].used);
    columns->count = int_min(columns->count, MOST_COLUMNS + 1);
    char *cell = heading ? heading->cells : NULL;
    for (int c = 0; c < columns->count; c++) {
        const char *text = cell && c >= columns->shift ? cell : "";
        columns->survey[c] = (struct survey){.heading = text, .words = read_heading(text)};
        cell = text == cell ? next_cell(cell) : cell;
    }
    for (const struct row *row = columns->rows; row < columns->rows + rows; row++) {
        cell = row->cells;
        for (int c = 0; c < int_min(row->used, columns->count); c++, cell = next_cell(cell))
            survey_cell(&columns->survey[c], cell);
    }
}

int find_chosen(const struct choice *choice, const struct row *heading, int shift, int count) {
    if (choice->kind == BY_NUMBER)
        return choice->column < count ? choice->column : NOT_FOUND;
    int exact = NOT_FOUND, alike = NOT_FOUND;
    char *cell = heading ? heading->cells : NULL;
    for (int c = shift; cell && c < int_min(heading->used + shift, count);
         c++, cell = next_cell(cell)) {
        if (strcmp(cell, choice->heading.text) == 0)
            exact = exact == NOT_FOUND ? c : AMBIGUOUS;
        else if (text_alike(cell, choice->heading.text))
            alike = alike == NOT_FOUND ? c : AMBIGUOUS;
    }
    return exact != NOT_FOUND ? exact : alike;
}

/* How well the column suits the role; less is better. An exact heading is taken at its word. Any
 * other needs cells that suit the role too, so that "Long name" is no longitude. */
static int misfit(const struct survey *survey, enum role role) {
    const int *rank = survey->words.rank;
    if (!rank[role] || survey->is_taken || (role == COST && !is_mostly(survey, survey->costs)))
        return UNFIT;
    if (role <= Z && is_mostly(survey, survey->positions))
        return UNFIT;
    if (survey->words.exact == role)
        return rank[role];
    bool is_coordinate = (rank[LATITUDE] || rank[LONGITUDE] || rank[X] || rank[Y]) &&
                         is_mostly(survey, survey->angles);
    int numbers = role <= LONGITUDE ? survey->angles : int_max(survey->angles, survey->costs);
    if (role <= Z ? !is_mostly(survey, numbers) : is_coordinate || survey->filled == 0)
        return UNFIT;
    if (role == FROM || role == TO)
        return rank[COST] ? UNFIT
                          : IS_INEXACT + HAS_OTHER_WORD * survey->words.has_other_word + rank[role];
    return IS_INEXACT + rank[role];
}

/* Returns the misfit of the best column. */
static int find_best(struct columns *columns, enum role role) {
    int least = UNFIT, next = UNFIT;
    if (columns->choices[role].kind != AUTOMATIC)
        return columns->of[role] == NONE ? UNFIT : 0;
    for (int c = 0; c < columns->count; c++) {
        int own = misfit(&columns->survey[c], role);
        if (own < least) {
            columns->rival[role] = columns->of[role];
            columns->of[role] = c;
            next = least;
            least = own;
        } else if (own < next) {
            columns->rival[role] = c;
            next = own;
        }
    }
    columns->is_tied[role] = next < UNFIT && next == least;
    return least;
}

/* The one column that no role has taken and that passes the test, or NONE. A second is a tie. */
static int find_only(struct columns *columns, enum role role, bool wants_position) {
    int found = NONE;
    for (int c = 0; c < columns->count && !columns->is_tied[role]; c++) {
        const struct survey *survey = &columns->survey[c];
        bool is_index = !wants_position && (!*survey->heading || survey->words.rank[NAME]);
        if (survey->is_taken || (is_index && columns->heading) ||
            !is_mostly(survey, wants_position ? survey->positions : survey->costs))
            continue;
        columns->is_tied[role] = found != NONE;
        *(found == NONE ? &found : &columns->rival[role]) = c;
    }
    return found;
}

static void take_column(struct columns *columns, enum role role) {
    if (columns->of[role] != NONE)
        columns->survey[columns->of[role]].is_taken = true;
}

static bool chooses_any(const struct columns *columns, enum role first, enum role last) {
    while (first <= last && !is_chosen(&columns->choices[first]))
        first++;
    return first <= last;
}

/* The larger misfit of a pair of coordinates. One chosen column of positions gives both. */
static int find_pair(struct columns *columns, enum role first) {
    int *pair = &columns->of[first];
    for (int i = 0; i < 2; i++)
        if (pair[i] != NONE && columns->choices[(int)first + 1 - i].kind == AUTOMATIC &&
            is_mostly(&columns->survey[pair[i]], columns->survey[pair[i]].positions)) {
            pair[1 - i] = pair[i];
            return 0;
        }
    int worse = find_best(columns, first);
    worse = int_max(worse, find_best(columns, first + 1));
    return pair[0] == pair[1] && worse > 0 ? UNFIT : worse;
}

static bool find_coordinates(struct columns *columns) {
    int earth = find_pair(columns, LATITUDE), plane = find_pair(columns, X);
    bool are_same =
        columns->of[X] == columns->of[LONGITUDE] || columns->of[X] == columns->of[LATITUDE];
    bool is_plane = chooses_any(columns, X, Z) ||
                    (!chooses_any(columns, LATITUDE, LONGITUDE) &&
                     (earth == UNFIT || (earth > IS_INEXACT && plane < IS_INEXACT && !are_same)));
    columns->kind = (is_plane ? plane : earth) == UNFIT ? UNKNOWN : is_plane ? ON_PLANE : ON_EARTH;
    return columns->kind != UNKNOWN;
}

static bool find_positions(struct columns *columns) {
    for (enum role role = LATITUDE; role <= Y; role++) {
        if (role <= LONGITUDE ? columns->choices[role].kind != AUTOMATIC
                              : is_chosen(&columns->choices[role]))
            return false;
        columns->is_tied[role] = false;
    }
    int column = find_only(columns, LATITUDE, true);
    if (column == NONE)
        return false;
    const int *rank = columns->survey[column].words.rank;
    enum role first = rank[X] && rank[Y] && !columns->is_tied[LATITUDE] ? X : LATITUDE;
    columns->of[first] = columns->of[first + 1] = column;
    columns->kind = first == X ? ON_PLANE : ON_EARTH;
    return true;
}

static bool find_arcs(struct columns *columns) {
    for (enum role role = COST; role <= TO; role++) {
        find_best(columns, role);
        take_column(columns, role);
    }
    if (columns->of[COST] == NONE && columns->choices[COST].kind == AUTOMATIC &&
        columns->of[FROM] != NONE && columns->of[TO] != NONE)
        columns->of[COST] = find_only(columns, COST, false);
    return columns->of[COST] != NONE && columns->of[FROM] != NONE && columns->of[TO] != NONE;
}

/* A cluster, an order or a height changes the route, so a heading such as "group_id" does not
 * suffice for one. It is left as the rival, which a notice names. */
static void find_details(struct columns *columns) {
    static const enum role details[] = {Z, CLUSTER, AFTER, NAME};
    enum role first = first_role(columns);
    take_column(columns, first);
    take_column(columns, first + 1);
    for (int i = first == X ? 0 : 1; i < COUNT_OF(details); i++) {
        enum role role = details[i];
        int least = find_best(columns, role), *column = &columns->of[role];
        take_column(columns, role);
        if (least > IS_INEXACT && least < UNFIT && role != NAME &&
            (role != Z || columns->survey[columns->of[X]].words.exact == X)) {
            columns->rival[role] = *column;
            columns->is_tied[role] = false;
            *column = NONE;
        }
    }
    for (int c = 0; c < columns->count && columns->of[NAME] == NONE; c++)
        if (columns->choices[NAME].kind == AUTOMATIC && !columns->survey[c].is_taken &&
            is_mostly(&columns->survey[c], columns->survey[c].texts))
            columns->of[NAME] = c;
}

/* Forgets all but the columns that the user chose. */
static void take_choices(struct columns *columns) {
    columns->kind = UNKNOWN;
    for (int c = 0; c < columns->count; c++)
        columns->survey[c].is_taken = false;
    for (enum role role = 0; role < ROLES; role++) {
        const struct choice *choice = &columns->choices[role];
        int found = is_chosen(choice)
                        ? find_chosen(choice, columns->heading, columns->shift, columns->count)
                        : NONE;
        columns->of[role] = found < 0 ? NONE : found;
        columns->rival[role] = NONE;
        columns->is_tied[role] = false;
        take_column(columns, role);
    }
}

static bool find_places(struct columns *columns) {
    take_choices(columns);
    if (chooses_any(columns, COST, TO) || !(find_coordinates(columns) || find_positions(columns)))
        return false;
    find_details(columns);
    return true;
}

/* Places may have a start, an end and a duration, and arcs may have the coordinates of both ends.
 * So it is the number of coordinates that tells them apart. */
bool assign_roles(struct columns *columns, const struct row *heading, const struct row *first) {
    columns->heading = heading;
    columns->rows = first;
    columns->row_count = (int)(columns->table->rows + columns->table->row_count - first);
    survey_columns(columns);
    if (find_places(columns) && !columns->is_tied[first_role(columns)])
        return true;
    take_choices(columns);
    if (chooses_any(columns, LATITUDE, Z) || chooses_any(columns, CLUSTER, NAME) ||
        !find_arcs(columns))
        return find_places(columns);
    columns->kind = ARCS;
    return true;
}

struct name column_in_words(const struct columns *columns, int column) {
    const char *heading = columns->survey[column].heading;
    struct name words;
    if (*heading)
        snprintf(words.text, sizeof words.text, "\"%.60s\"", heading);
    else
        snprintf(words.text, sizeof words.text, "column %d", column + 1);
    return words;
}

/* Only a heading that needs no quotes in a shell, and is the only one of its kind. */
struct name column_as_choice(const struct columns *columns, int column) {
    struct choice choice = {.kind = BY_HEADING};
    text_clean(choice.heading.text, sizeof choice.heading.text, columns->survey[column].heading);
    const char *c = choice.heading.text;
    while (is_letter(*c) || *c == '_' || *c & 0x80 || (is_digit(*c) && c > choice.heading.text))
        c++;
    if (*c || c == choice.heading.text ||
        find_chosen(&choice, columns->heading, columns->shift, columns->count) != column)
        snprintf(choice.heading.text, sizeof choice.heading.text, "%d", column + 1);
    return choice.heading;
}

void remark_on_rival(const struct columns *columns, enum role role) {
    table_remark(columns->table, "%s is not used unless --columns has %s=%s",
                 column_in_words(columns, columns->rival[role]).text, role_key(role),
                 column_as_choice(columns, columns->rival[role]).text);
}

bool fail_choice(const struct columns *columns, enum role role, const struct row *heading,
                 int found) {
    const struct choice *choice = &columns->choices[role];
    const char *quote = choice->kind == BY_HEADING ? "\"" : "";
    table_enter(columns->table, heading);
    return scan_fail_as(columns->table->scanner, PCBNB_ERROR_ARGUMENT,
                        "there is %s column %s%.80s%s for the %s; the line has %s%s",
                        found == AMBIGUOUS ? "more than one" : "no", quote, choice->heading.text,
                        quote, role_noun(role), list_cells(heading).text,
                        found == AMBIGUOUS ? "; give its number" : "");
}

static bool check_choices(const struct columns *columns, const struct row *top, int shift,
                          int count) {
    for (enum role role = 0; role < ROLES; role++) {
        const struct choice *choice = &columns->choices[role];
        int found = is_chosen(choice) ? find_chosen(choice, top, shift, count) : 0;
        if (found < 0)
            return fail_choice(columns, role, top, found);
    }
    return true;
}

static bool is_in_use(const struct columns *columns, enum role role) {
    if (role >= COST)
        return (role <= TO) == (columns->kind == ARCS);
    return columns->kind == (role <= LONGITUDE ? ON_EARTH : ON_PLANE);
}

/* Names do not change the route, so of two such as "First name" and "Last name" the first will do.
 */
static bool check_tie(const struct columns *columns, enum role role) {
    int column = columns->of[role], rival = columns->rival[role];
    return (role == NAME && columns->survey[column].words.exact != NAME) ||
           table_fail(columns->table, rival,
                      "both %s and %s could be the %s; give --columns %s=%s or %s=%s",
                      column_in_words(columns, column).text, column_in_words(columns, rival).text,
                      role_noun(role), role_key(role), column_as_choice(columns, column).text,
                      role_key(role), column_as_choice(columns, rival).text);
}

bool check_columns(const struct columns *columns) {
    const struct row *top = top_row(columns);
    table_enter(columns->table, top);
    if (columns->count > MOST_COLUMNS + columns->shift || top->count > MOST_COLUMNS)
        return scan_fail(columns->table->scanner, "there are more than %d columns", MOST_COLUMNS);
    if (!check_choices(columns, top, columns->shift, columns->count))
        return false;
    for (enum role role = 0; role < ROLES; role++) {
        if (is_chosen(&columns->choices[role]) && columns->of[role] == NONE)
            return fail_choice(columns, role, top, NOT_FOUND);
        if (is_in_use(columns, role) && columns->is_tied[role] && !check_tie(columns, role))
            return false;
    }
    return true;
}

/* The first row that is about as long as the longest of the first rows. */
static const struct row *likely_heading(const struct table *table) {
    int longest = 0;
    for (int i = 0; i < table->row_count && i <= MOST_TITLE_ROWS; i++)
        longest = int_max(longest, table->rows[i].used);
    const struct row *row = table->rows;
    while (3 * row->used <= 2 * longest && !(row->used > 1 && row->used + 1 == longest))
        row++;
    return row;
}

bool fail_unknown(const struct columns *columns) {
    struct table *table = columns->table;
    const struct row *top = likely_heading(table);
    int rows = (int)(table->rows + table->row_count - top), numbers = 0;
    char *cell = top->cells;
    for (int i = 0; i < top->used; i++, cell = next_cell(cell))
        numbers += parse_number(cell, &(struct number){0});
    if (!check_choices(columns, top, 0, top->count))
        return false;
    table_enter(table, top);
    if (numbers > 0 || rows == 1 || top->used == 1)
        return scan_fail(
            table->scanner,
            "this is no TSPLIB file, since it has no DIMENSION, and no square matrix, "
            "since its shape is %d by %d; the line has %s, and no known heading; " NAME_THE_COLUMNS,
            rows, top->used, list_cells(top).text);
    if (top->used > MOST_COLUMNS)
        return scan_fail(table->scanner,
                         "there are more than %d columns, and the %d rows below do not make a "
                         "square matrix of them",
                         MOST_COLUMNS, rows - 1);
    return scan_fail(
        table->scanner,
        "the headings %s give neither places (latitude and longitude, or x and y) nor "
        "arcs (from, to and cost), and the %d rows below are no square matrix; " NAME_THE_COLUMNS,
        list_cells(top).text, rows - 1);
}

bool check_row_width(const struct columns *columns, const struct row *row) {
    table_enter(columns->table, row);
    return row->used <= columns->count ||
           table_fail(columns->table, columns->count,
                      "\"%.40s\" lies beyond the %s; put quotes around a cell that has the "
                      "separator in it",
                      row_cell(row, columns->count), columns->heading ? "heading" : "first rows");
}
