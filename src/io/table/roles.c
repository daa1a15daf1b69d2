/* The words of headings, and the list that names columns. */
#include "io/table/roles.h"

#include "io/table/table.h"

/* No known word is as long as WORD_SIZE, and a text beyond LONGEST_HEADING is a sentence. */
enum { MOST_RANKS = 5, WORD_SIZE = 24, LONGEST_HEADING = 80, NO_ROLE = ROLES };

/* Each word stands between spaces. The words of an earlier string win over those of a later one. */
static const struct {
    const char *key, *noun, *words[MOST_RANKS];
} roles[ROLES] = {
    [LATITUDE] = {"lat", "latitude", {" lat latitude latitud latitudine "}},
    [LONGITUDE] = {"lon", "longitude", {" lon lng long longitude longitud longitudine "}},
    [X] = {"x", "x", {" x ", " easting eastings "}},
    [Y] = {"y", "y", {" y ", " northing northings "}},
    [Z] = {"z", "z", {" z "}},
    [COST] = {"cost",
              "cost",
              {" cost costs distance distances dist length duration time ",
               " weight km kilometers kilometres meters metres miles seconds minutes hours "}},
    [FROM] = {"from", "origin", {" from origin orig source src ", " start input ", " in i u "}},
    [TO] = {"to", "destination", {" to destination dest target dst ", " end ", " near j v "}},
    [CLUSTER] = {"cluster", "cluster", {" cluster ", " group "}},
    [AFTER] = {"after", "predecessors", {" after "}},
    [NAME] = {"name", "name", {" name ", " place ", " city ", " label ", " id "}},
};

/* These say nothing about what a column holds. */
static const char qualifiers[] = " coord coords coordinate cord pos deg dd decimal gps geo id fid "
                                 "vid no nr num number code node name ";

const char *role_key(enum role role) {
    return roles[role].key;
}

const char *role_noun(enum role role) {
    return roles[role].noun;
}

/* The word's role and its rank there, or NO_ROLE. */
static int look_up(const char *word, int *rank) {
    for (int role = 0; role < ROLES; role++)
        for (*rank = 1; *rank <= MOST_RANKS; ++*rank)
            if (roles[role].words[*rank - 1] && is_one_of(word, roles[role].words[*rank - 1]))
                return role;
    return NO_ROLE;
}

static bool is_known(const char *word) {
    return is_one_of(word, qualifiers) || look_up(word, &(int){0}) != NO_ROLE;
}

static int note_word(struct heading_words *found, const char *word, int order) {
    int rank, role = look_up(word, &rank);
    if (role != NO_ROLE && (!found->rank[role] || rank < found->rank[role])) {
        found->rank[role] = rank;
        found->order[role] = order;
    }
    found->has_other_word |= role == NO_ROLE && !is_one_of(word, qualifiers);
    return role;
}

/* Where two known words meet, as in "xcoord" or "latlng", or 0. Short ones like "idx" are not. It
 * writes the first. */
static size_t find_joint(const char *word, char first[WORD_SIZE]) {
    ZERO(first, WORD_SIZE);
    if ((strlen(word) < 4 && !text_same(word, "xy")) || is_known(word))
        return 0;
    for (size_t joint = 1; word[joint]; joint++) {
        first[joint - 1] = word[joint - 1];
        if (is_known(first) && is_known(word + joint))
            return joint;
    }
    return 0;
}

static bool is_small(char c) {
    return c >= 'a' && c <= 'z';
}

static bool is_capital(char c) {
    return c >= 'A' && c <= 'Z';
}

/* Beyond ASCII, all but the signs of Latin-1 and general punctuation count as letters. */
static bool at_letter(const char *text) {
    uint32_t code = text_next(&text);
    return code < 0x80 ? is_letter((char)code) : code >= 0xC0 && (code < 0x2000 || code > 0x206F);
}

/* A word also ends where the case changes, as in "decimalLatitude" and "GPSLatitude". */
static void take_word(const char **text, char letters[WORD_SIZE]) {
    size_t length = 0;
    for (bool goes_on = true; goes_on;) {
        char c = **text;
        text_next(text);
        if (length + 1 < WORD_SIZE)
            letters[length++] = c;
        goes_on =
            at_letter(*text) && !(is_capital(**text) && (is_small(c) || is_small((*text)[1])));
    }
    letters[length] = '\0';
}

struct heading_words read_heading(const char *heading) {
    struct heading_words found = {.exact = ROLES};
    const char *unit = heading + strcspn(heading, "([");
    int order = 0;
    for (const char *text = heading; *text && text - heading < LONGEST_HEADING;) {
        bool is_before_unit = text < unit;
        if (!at_letter(text)) {
            found.exact = is_digit(*text) && is_before_unit ? ROLES : found.exact;
            order += is_digit(*text);
            text_next(&text);
            continue;
        }
        char word[WORD_SIZE], first[WORD_SIZE];
        take_word(&text, word);
        size_t joint = find_joint(word, first);
        if (joint > 0)
            note_word(&found, first, order++);
        int role = note_word(&found, word + joint, order);
        if (is_before_unit)
            found.exact = order == 0 && is_letter(*heading) ? (enum role)role : ROLES;
        order++;
    }
    return found;
}

/* Digits are a column's number, unless they stand in quotes. */
static bool parse_choice(const char **list, struct choice *choice, struct error *error) {
    bool is_quoted = (*list)[strspn(*list, " \t")] == '"';
    *list = take_item(*list, ",", &choice->heading);
    const char *text = choice->heading.text;
    struct number number;
    choice->kind = *text ? BY_HEADING : TURNED_OFF;
    if (is_quoted || text[strspn(text, "0123456789")] || !number_parse(text, &number))
        return true;
    choice->kind = BY_NUMBER;
    choice->column = (int)cost_min(number_scaled(number, 0), MOST_COLUMNS + 1) - 1;
    return (choice->column >= 0 && choice->column < MOST_COLUMNS) ||
           fail(error, PCBNB_ERROR_ARGUMENT, "there is no column %.40s; they count from 1 to %d",
                text, MOST_COLUMNS);
}

static bool choices_agree(const struct choice choices[ROLES], struct error *error) {
    static const enum role of_places[] = {LATITUDE, LONGITUDE, X, Y, Z, CLUSTER, AFTER, NAME};
    for (int i = 0; i < COUNT_OF(of_places); i++) {
        enum role role = of_places[i];
        for (enum role other = role <= LONGITUDE ? X : COST; other <= TO; other++)
            if (is_chosen(&choices[role]) && is_chosen(&choices[other]))
                return fail(error, PCBNB_ERROR_ARGUMENT,
                            "the columns %s and %s cannot be used together", role_key(role),
                            role_key(other));
    }
    return true;
}

bool parse_choices(const char *list, struct choice choices[ROLES], struct error *error) {
    ZERO(choices, ROLES);
    while (list && *(list += strspn(list, ", "))) {
        struct name key;
        enum role role = 0;
        list = take_item(list, "=,", &key);
        while (role < ROLES && !text_same(key.text, role_key(role)))
            role++;
        if (role == ROLES || *list++ != '=')
            return fail(error, PCBNB_ERROR_ARGUMENT,
                        "expected ROLE=COLUMN at \"%.40s\"; the roles are name, lat, lon, x, y, z, "
                        "cluster, after, from, to and cost",
                        key.text);
        if (choices[role].kind != AUTOMATIC)
            return fail(error, PCBNB_ERROR_ARGUMENT, "the column for %s is given twice", key.text);
        if (!parse_choice(&list, &choices[role], error))
            return false;
    }
    return choices_agree(choices, error);
}
