/* Each rule of the proof format, with a step that is right and one that is only just wrong. */
#include "verify/checking.h"

#include <stdlib.h>

#define RING_COSTS "0 1 10 10 10\n10 0 1 10 10\n10 10 0 1 10\n10 10 10 0 1\n1 10 10 10 0\n"
#define SETS_TEXT                                                                                  \
    MATRIX("GTSP", 6)                                                                              \
    "0 1 10 10 10 10\n10 0 10 1 10 10\n10 10 0 10 10 10\n10 10 10 0 10 1\n10 10 10 9 0 10\n"       \
    "1 10 10 10 10 0\nGTSP_SETS: 4\nGTSP_SET_SECTION\n1 1 -1 2 2 3 -1 3 4 5 -1 4 6 -1\n"

struct problem {
    const char *text, *clusters;
    struct verify_request request;
};

/* The optimum of each is 1 2 3 4 5, at a cost of 5. */
static const struct problem ring = {.text = MATRIX("ATSP", 5) RING_COSTS};
static const struct problem chain = {MATRIX("ATSP", 5) RING_COSTS, "2 < 3 < 4 < 5", {.start = 1}};
/* Three of the vertices 2 to 5, at a cost of 13. */
static const struct problem some = {MATRIX("ATSP", 5) RING_COSTS,
                                    .request = {.start = 1, .has_visits = true, .visits = 3}};
/* The clusters 1, 2-3, 4-5 and 6. The optimum is 1 2 4 6, at a cost of 4. */
static const struct problem sets = {.text = SETS_TEXT};
static const struct problem ordered = {.text = SETS_TEXT "GTSP_SET_ORDERING\n2 3 -1\n"};
/* Two free pairs that lie 10 apart. */
static const struct problem pairs = {
    .text = MATRIX("TSP", 4) "0 0 10 10\n0 0 10 10\n10 10 0 0\n10 10 0 0\n"};
/* Two triangles with sides of 1, and three free rungs. The optimum is 4. */
static const struct problem prism = {
    .text = MATRIX(
        "TSP", 6) "0 1 1 0 9 9\n1 0 1 9 0 9\n1 1 0 9 9 0\n0 9 9 0 1 1\n9 0 9 1 0 1\n9 9 0 1 1 0\n"};

static const char open_block[] = "the block ends without being closed";
static const char cheaper[] = "the sweep finds a route below the bound";

static void whole(const struct problem *problem, const char *rest, const char *reason) {
    char proof[2048];
    snprintf(proof, sizeof proof, "pcbnb proof 1\ndecimals 0\n%s", rest);
    assert_verdict(check(problem->request, problem->text, problem->clusters, proof), VERIFY_FAILS,
                   reason, proof);
}

static void block(const struct problem *problem, int bound, const char *steps, const char *reason) {
    char rest[1024], place[256];
    snprintf(rest, sizeof rest, "route ( )\nbound %d\ndepot 1 shift 0 0 0 {\n%s }\nend\n", bound,
             steps);
    snprintf(place, sizeof place, "proof:6: %s", reason ? reason : "");
    whole(problem, rest, reason ? place : NULL);
}

/* An empty block closes only if its fact contradicts the others, so a branch shows what is known.
 */
#define IS_REMOVED(arc) " branch arc " arc " {" SWEEP "} { }"
#define IS_JOINED(pair) " branch edge " pair " { } {" SWEEP "}"
#define IS_AVOIDED(v) " branch vertex " v " {" SWEEP "} { }"
#define IS_VISITED(v) " branch vertex " v " { } {" SWEEP "}"
#define IS_ABOVE(k) " branch cut 1 " k " { } {" SWEEP "}"
#define IS_AT_MOST(k) " branch cut 1 " k " {" SWEEP "} { }"
#define DEPOT(v) " depot " #v " shift 0 0 0 {" SWEEP "} "

static void the_route_must_meet_each_condition(void **state) {
    (void)state;
    const struct problem fixed = {.text = MATRIX("ATSP", 5) RING_COSTS
                                  "FIXED_EDGES_SECTION\n2 1\n-1\n"};
    const struct problem path = {ring.text, .request = {.end = 5,
                                                        .has_visits = true,
                                                        .visits = 1,
                                                        .required = (int[]){2},
                                                        .required_count = 1}};
    const struct problem gap = {.text = MATRIX("ATSP", 2) "0 1 inf 0"};
    whole(&ring, "route ( 1-5 ) bound 5" DEPOT(1) "end", NULL);
    whole(&ring, "route ( 1-5 ) bound 6" DEPOT(1) "end", "proof:3: the bound is above");
    whole(&ring, "route ( 1-5 ) bound infinite end", "the bound is above");
    whole(&ring, "route ( 1-4 ) bound 0 end", "a cluster lacks a visit");
    whole(&some, "route ( 1 2 3 2 ) bound 0 end", "vertex 2 is one visit too many");
    whole(&sets, "route ( 1 2 3 4 6 ) bound 0 end", "vertex 3 is one visit too many");
    whole(&ordered, "route ( 1 4 2 6 ) bound 0 end", "breaks the order at vertex 2");
    whole(&ordered, "route ( 2 4 6 1 ) bound 0 end", "wrong start");
    whole(&some, "route ( 2 3 4 1 ) bound 0 end", "wrong start");
    whole(&path, "route ( 2 5 ) bound 0 end", NULL);
    whole(&path, "route ( 5 2 ) bound 0 end", "wrong end");
    whole(&path, "route ( 3 5 ) bound 0 end", "lacks vertex 2");
    whole(&fixed, "route ( 1 3 4 5 2 ) bound 0 end", NULL);
    whole(&fixed, "route ( 1-5 ) bound 0 end", "a fixed edge is not used");
    whole(&gap, "route ( 1 2 ) bound 0 end", "there is no arc from 2 to 1");
    whole(&gap, "route ( ) bound infinite" DEPOT(1) "end", NULL);
}

static void the_depots_must_cover_all_routes(void **state) {
    (void)state;
    const struct problem path = {ring.text, .request.is_path = true};
    const struct problem four = {ring.text, .request = {.has_visits = true, .visits = 4}};
    const struct problem tour = {ring.text, .clusters = "a 1: 2 3\nb 1: 4\nc 1: 1\na < b"};
    const struct problem crowded = {ring.text, .clusters = "a 1: 1-3\n3 < 2"};
    const struct problem cycle = {ring.text, .clusters = "2 < 3 < 2"};
    const struct problem negative = {.text =
                                         MATRIX("ATSP", 2) "0 -3 1 0\nNODE_WEIGHT_SECTION\n4 -1"};
    whole(&ring, "route ( ) bound 1 end", "a route may avoid all depots");
    whole(&negative, "route ( ) bound -8 end", NULL);
    whole(&negative, "route ( ) bound -7 end", "a route may avoid all depots");
    whole(&cycle, "route ( ) bound infinite end", NULL);
    whole(&crowded, "route ( ) bound infinite end", NULL);
    whole(&some, "route ( ) bound 1 end", "there is no block for depot 1");
    whole(&some, "route ( ) bound 1" DEPOT(2) "end", "no route begins at 2");
    whole(&ring, "route ( ) bound 1" DEPOT(0) "end", "no route begins at 0");
    whole(&path, "route ( ) bound 4" DEPOT(0) "end", NULL);
    whole(&path, "route ( ) bound 5" DEPOT(0) "end", cheaper);
    whole(&path, "route ( ) bound 4" DEPOT(1) "end", "no route begins at 1");
    whole(&four, "route ( ) bound 13" DEPOT(1) DEPOT(2) "end", NULL);
    whole(&four, "route ( ) bound 13" DEPOT(1) "end", "a route may avoid all depots");
    whole(&four, "route ( ) bound 13" DEPOT(1) "depot 1 shift 0 0 0 { } end", "avoid all depots");
    whole(&tour, "route ( ) bound 21" DEPOT(2) DEPOT(3) "end", NULL);
    whole(&tour, "route ( ) bound 21" DEPOT(1) DEPOT(2) "end", "no block for depot 3");
}

static void the_shift_and_the_offset_are_exact(void **state) {
    (void)state;
    const struct problem one = {.text = MATRIX("TSP", 1) "0\nNODE_WEIGHT_SECTION\n7"};
    const struct problem two = {.text = MATRIX("ATSP", 2) "0 3 4 0\nNODE_WEIGHT_SECTION\n10 20"};
    const struct problem fixed = {
        .text = MATRIX("TSP", 3) "0 1 2 1 0 4 2 4 0\nFIXED_EDGES_SECTION\n2 3 3 2 -1"};
    whole(&ring, "route ( ) bound 5 depot 1 shift 1 1 1 { } end", NULL);
    whole(&ring, "route ( ) bound 6 depot 1 shift 1 1 1 { } end", open_block);
    whole(&ring, "route ( ) bound 5 depot 1 shift 2 1 1 { } end", "from 1 to 2 is out of range");
    whole(&ring, "route ( ) bound 5 depot 1 shift 1 2 1 { } end", "from 5 to 1 is out of range");
    whole(&ring, "route ( ) bound 5 depot 1 shift 1 1 2 { } end", "from 2 to 3 is out of range");
    whole(&ring, "route ( ) bound 5 depot 1 shift 0 0 -4611686018427387904 { } end",
          "out of range");
    whole(&one, "route ( 1 ) bound 7 depot 1 shift 0 0 0 { } end", NULL);
    whole(&one, "route ( ) bound 8 depot 1 shift 9 0 0 { } end", "the depot alone costs less");
    whole(&two, "route ( 1 2 ) bound 37 depot 1 shift 0 0 0 { } end", NULL);
    whole(&two, "route ( ) bound 38 depot 1 shift 0 0 0 { } end", "the route through vertex 2");
    block(&fixed, 7, IS_VISITED("4"), NULL);
    block(&fixed, 7, IS_VISITED("5"), "expected an integer from 0 to 4");
    block(&fixed, 8, SWEEP, cheaper);
    block(&chain, 5, IS_REMOVED("2 4"), NULL);
    block(&chain, 5, IS_REMOVED("1 3"), NULL);
    block(&chain, 5, IS_REMOVED("4 1"), NULL);
    block(&chain, 5, IS_REMOVED("3 2"), NULL);
    block(&chain, 5, IS_REMOVED("2 3"), open_block);
}

static void subtours_and_pairs(void **state) {
    (void)state;
    block(&pairs, 10, "cut 1 subtour ( ) ( 3 4 ) duals 1 cuts ( 1 10 )", NULL);
    block(&pairs, 11, "cut 1 subtour ( ) ( 3 4 ) duals 1 cuts ( 1 10 )", open_block);
    block(&pairs, 20, "cut 1 border ( ) ( 3 4 ) duals 1 cuts ( 1 10 )", NULL);
    block(&pairs, 21, "cut 1 border ( ) ( 3 4 ) duals 1 cuts ( 1 10 )", open_block);
    block(&pairs, 1, "cut 2 border ( ) ( 3 4 )", "the next cut is number 1");
    block(&pairs, 1, "cut 1 border ( ) ( 1 2 )", "the set holds the depot");
    block(&sets, 4, "cut 1 subtour ( ) ( 2 3 )" IS_ABOVE("0"), NULL);
    block(&sets, 4, "cut 1 subtour ( ) ( 2 4 )", "a route need not visit the set");
    block(&some, 13, "cut 1 subtour ( ) ( 2 3 )" IS_ABOVE("0"), NULL);
    block(&some, 13, "cut 1 subtour ( ) ( 2 )", "a route need not visit the set");
    block(&some, 1, "cut 1 subtour ( 2 ) ( 3 )", "the vertex must be an optional member");
    block(&sets, 1, "cut 1 subtour ( 2 ) ( 2 )", "the vertex must be an optional member");
    block(&some, 2, "cut 1 border ( 2 ) ( 2 ) branch vertex 2 {" SWEEP "} { duals 1 cuts ( 1 1 ) }",
          NULL);
    block(&some, 3, "cut 1 border ( 2 ) ( 2 ) branch vertex 2 {" SWEEP "} { duals 1 cuts ( 1 1 ) }",
          open_block);
    block(&sets, 4, "cut 1 arcs 2 4" IS_AT_MOST("1"), NULL);
    block(&sets, 4, "cut 1 edges 2 4" IS_AT_MOST("0"), open_block);
    block(&sets, 4, "cut 1 arcs 2 3", "the slots must differ");
    block(&sets, 10, "cut 1 arcs 5 3 branch cut 1 0 { } { duals 1 cuts ( 1 10 ) }", open_block);
    block(&sets, 4, "cut 1 arcs 5 3 branch cut 1 0 {" SWEEP "} { duals 1 cuts ( 1 10 ) }", NULL);
    block(&sets, 4, "cut 1 edges 5 3 branch cut 1 0 {" SWEEP "} { duals 1 cuts ( 1 10 ) }",
          open_block);
}

static void precedence_cuts(void **state) {
    (void)state;
    const char *wrong_terminal = "a subpath has no source or target, or has the depot in the wrong";
    block(&chain, 2, "cut 1 precedence 2 (1) (2) (1) (3) (5) (3) duals 1 cuts ( 1 1 )", NULL);
    block(&chain, 3, "cut 1 precedence 2 (1) (2) (1) (3) (5) (3) duals 1 cuts ( 1 1 )", open_block);
    block(&chain, 5, "cut 1 precedence 2 (2) (3) (2) (3) (1) (3)" IS_ABOVE("1"), NULL);
    block(&chain, 5, "cut 1 precedence 2 (2) (4) (2) (3) (5) (3)", "a subpath may overlap");
    block(&chain, 5, "cut 1 precedence 1 (3) (2) (3)", "a target may precede a source");
    block(&chain, 5, "cut 1 precedence 1 (2) (3) ( )", "2 is on the wrong side");
    block(&chain, 5, "cut 1 precedence 1 (2) (3) (2 3)", "3 is on the wrong side");
    block(&chain, 5, "cut 1 precedence 1 (2 3) (4 5) (3 5)" IS_ABOVE("0"), NULL);
    block(&chain, 5, "cut 1 precedence 1 ( ) (3) (2)", wrong_terminal);
    block(&chain, 5, "cut 1 precedence 1 (1) (1) (1)", wrong_terminal);
    block(&chain, 5, "cut 1 precedence 1 (1 2) (3) (1 2)", wrong_terminal);
    block(&chain, 5, "cut 1 precedence 2 (2) (1) (2) (3) (4) (3)", wrong_terminal);
    block(&chain, 5, "cut 1 precedence 2 (2) (3) (2) (1) (4) (1)", wrong_terminal);
    block(&chain, 5, "cut 1 precedence 9", "expected an integer from 1 to 8");
}

static void combs(void **state) {
    (void)state;
    const struct problem five = {prism.text,
                                 .request = {.start = 1, .has_visits = true, .visits = 4}};
#define COMB "cut 1 comb 3 (1-3) 1 4 (1 4) 2 5 (2 5) 3 6 (3 6)"
#define COMB_DUALS " duals 2 degree (1 -1 2 -1 3 -1 4 -1 5 -1 6 -1) cuts (1 2)"
    block(&prism, 4, COMB COMB_DUALS, NULL);
    block(&prism, 5, COMB COMB_DUALS, open_block);
    block(&prism, 4, COMB IS_ABOVE("9"), NULL);
    block(&prism, 4, COMB IS_ABOVE("10"), open_block);
    block(&five, 1, COMB IS_ABOVE("-1"), NULL);
    block(&five, 1, COMB IS_ABOVE("0"), open_block);
    block(&prism, 4, "cut 1 comb 2 (1-3)", "the number of teeth must be odd");
    block(&prism, 4, "cut 1 comb 3 (1-3) 1 4 (1 4) 2 5 (2 4 5)", "two teeth overlap");
    block(&prism, 4, "cut 1 comb 1 (1-3) 5 4 (4 5)", "the slot of 5 is not in its part");
    block(&prism, 4, "cut 1 comb 1 (1-3) 1 2 (1 2)", "the slot of 2 is not in its part");
    block(&prism, 4, "cut 1 comb 1 (1-3) 1 4 (1 5)", "the slot of 4 is not in its part");
    block(&sets, 4, "cut 1 comb 1 (2) 2 6 (2 3 6)", "the slot of 2 is not in its part");
    block(&five, 1, "cut 1 comb 1 (1) 1 2 (1-4)" SWEEP, NULL);
    block(&five, 1, "cut 1 comb 1 (1) 1 2 (1-5)", "a route may stay within a tooth");
}

static void dominance(void **state) {
    (void)state;
    block(&sets, 4, "cut 1 fan 3 (1 4-6) (1 4-6)" IS_ABOVE("-1"), NULL);
    block(&sets, 4, "cut 1 fan 2 (4) (5)" SWEEP, NULL);
    block(&sets, 4, "cut 1 fan 2 (6) (5)", "the fan has a passage"); /* a tie, which 2 wins */
    block(&some, 13, "cut 1 fan 3 (2) (5)", "the fan has a passage");
    block(&sets, 4, "dominate (3)" IS_REMOVED("1 3"), NULL);
    block(&sets, 4, "dominate (2)" IS_REMOVED("1 2"), open_block);
    block(&sets, 4, "dominate (4)" IS_REMOVED("1 3"), open_block);
    block(&sets, 4, "dominate (1)", "the depot cannot be dominated");
}

static void duals(void **state) {
    (void)state;
    block(&ring, 5, "duals 1 leave (1 1 2 1 3 1 4 1 5 1)", NULL);
    block(&ring, 5, "duals 1 enter (1 1 2 1 3 1 4 1 5 0)", open_block);
    block(&ring, 5, "duals 2 degree (1 1 2 1 3 1 4 1 5 1)", NULL);
    block(&ring, 6, "duals 2 degree (1 1 2 1 3 1 4 1 5 1)", open_block);
    block(&some, 3, "duals 1 leave (2 1 3 1 4 1 5 1) visits (4 1)", NULL);
    block(&some, 4, "duals 1 leave (2 1 3 1 4 1 5 1) visits (4 1)", open_block);
    block(&ring, 5, "duals 1 duals 0 leave (1 1) enter (2 -1)", open_block);
    block(&ring, 3, "duals 1 duals 0 leave (1 1)", NULL);
    block(&ring, 3, "duals 1" IS_REMOVED("1 2"), NULL);
    block(&ring, 4, "duals 1" IS_REMOVED("1 2"), open_block);
    block(&ring, 5, "duals 1 leave (1 5)" IS_JOINED("1 2"), NULL);
    block(&ring, 5, "duals 1 leave (1 4)" IS_JOINED("1 2"), open_block);
    block(&sets, 4, "duals 1 leave (3 4)" IS_AVOIDED("3"), NULL);
    block(&sets, 4, "duals 1 leave (3 3)" IS_AVOIDED("3"), open_block);
    block(&sets, 4, "duals 1 leave (3 4) visits (2 4)" IS_VISITED("2"), NULL);
    block(&sets, 4, "duals 1 leave (3 3) visits (2 3)" IS_VISITED("2"), open_block);
    block(&ring, 5, "cut 1 subtour () (2) duals 1 cuts (1 -1)", "cut 1 has no upper bound");
    block(&ring, 5, "duals 1 cuts (1 1)", "expected an integer from 1 to 0");
    block(&ring, 5, "duals 1073741825", "expected an integer from 0 to 1073741824");
#define MOST " 4611686018427387904 "
    block(&ring, 6, "duals 1073741824 degree (1" MOST "2" MOST ") leave (1" MOST ")", open_block);
    block(&ring, 6, "duals 1 leave (1" MOST "1" MOST "1 1)", "a multiplier is too large");
    block(&ring, 6, "duals 1 leave (1 4611686018427387905)", "expected an integer");
}

static void branches(void **state) {
    (void)state;
    block(&ring, 6, "branch vertex 2 { } {" SWEEP "}", cheaper);
    block(&ring, 6, "branch arc 1 2 {" SWEEP "} {" SWEEP "}", cheaper);
    block(&ring, 6, "branch arc 2 1 {" SWEEP "} { }", cheaper);
    block(&ring, 6, "branch edge 2 1 {" SWEEP "} { }", open_block);
    block(&ring, 5, "branch arc 1 2 {" SWEEP "} {" IS_REMOVED("2 1") "}", NULL);
    block(&ring, 5, "branch edge 1 2 {" SWEEP "} {" IS_REMOVED("2 1") "}", open_block);
    block(&ring, 5, "branch edge 1 2 {" SWEEP "} {" IS_JOINED("2 1") "}", NULL);
    block(&sets, 4, "branch vertex 3 {" IS_REMOVED("1 3") "} {" IS_REMOVED("1 3") "}", open_block);
    block(&ring, 5, "branch arc 1 2 { cut 1 arcs 1 3" SWEEP "} { cut 1 arcs 1 4" SWEEP "}", NULL);
    block(&ring, 5, "cut 1 arcs 1 2 branch cut 1 0 {" SWEEP "} {" IS_AT_MOST("0") "}", open_block);
    block(&ring, 5, "cut 1 border () (2 3) branch cut 1 2 {" SWEEP "} {" IS_ABOVE("3") "}", NULL);
    block(&ring, 5, "cut 1 border () (2 3) branch cut 1 3 {" SWEEP "} {" IS_ABOVE("4") "}",
          open_block);
    block(&ring, 5, "cut 1 subtour () (2 3) branch cut 1 2 {" SWEEP "} {" IS_ABOVE("3") "}",
          open_block);
    block(&ordered, 4, "branch order 2 4 {" SWEEP "} { }", NULL);
    block(&ordered, 4, "branch order 4 2 {" SWEEP "} { }", open_block);
    block(&ordered, 4, "branch order 4 6 {" IS_REMOVED("2 6") "} {" IS_REMOVED("6 1") "}", NULL);
    block(&ordered, 4, "branch order 4 6 {" SWEEP "} {" IS_REMOVED("2 6") "}", open_block);
    block(&sets, 4, "branch order 2 3 { } { }", "an order needs two clusters");
    block(&sets, 4, "branch order 1 3 { } { }", "an order needs two clusters");
    block(&some, 4, "branch order 2 3 { } { }", "an order needs two clusters");
}

static void nest(int depth, const char *reason) {
    char *proof = malloc(32 * (size_t)depth + 256), *at = proof;
    at = stpcpy(at, "pcbnb proof 1 decimals 0 route ( ) bound 5 depot 1 shift 0 0 0 {");
    for (int i = 0; i < depth; i++)
        at = stpcpy(at, "branch vertex 2 { } {");
    at = stpcpy(at, SWEEP);
    stpcpy((char *)memset(at, '}', (size_t)depth + 1) + depth + 1, "end");
    struct verdict verdict = check(ring.request, ring.text, NULL, proof);
    free(proof);
    assert_verdict(verdict, VERIFY_FAILS, reason, "nested branches");
}

static void deep_branches_do_not_overflow_the_stack(void **state) {
    (void)state;
    nest(10000, NULL);
    nest(10001, "the branches are more than 10000 deep");
}

static void sweeps(void **state) {
    (void)state;
#define PASSES " pass forward (3 3 2 2 0) pass backward (9 9 9 4 4) last forward"
    block(&ring, 5, "sweep 1 subset (2 4)" PASSES, NULL);
    block(&ring, 6, "sweep 1 subset (2 4)" PASSES, cheaper);
    block(&ring, 6, "sweep 1 pass forward (9 9 9 9 9) last backward", cheaper);
    block(&some, 13, SWEEP, NULL);
    block(&some, 14, "cut 1 subtour (2) (2) sweep 1 cuts (1 1) last forward", cheaper);
    block(&ring, 5, "sweep 1 leave (1 1) last backward", NULL);
    block(&ring, 5, "sweep 1 leave (1 2) last forward", "an arc at 1 has a negative reduced cost");
    block(&ring, 5, "sweep 0 last forward", "expected an integer from 1 to");
    block(&ring, 5, "sweep 1 pass forward (3 3 2 3 0)", "expected an integer from");
    block(&ring, 5, "sweep 1 pass forward (3 3 2 2) last backward", "expected an integer from");
    block(&ring, 5, "sweep 1 pass forward (3 3 2 2 0) last forward", "a pass must go against");
    block(&ring, 5, "sweep 1 pass forward (3 3 2 2 0)", "expected pass|last");
    block(&some, 13, "sweep 1 last backward", "the only pass here is last forward");
    block(&some, 13, "sweep 1 subset (2) last forward", "keep up to 64 clusters of one visit");
    block(&ring, 5, "cut 1 subtour () (2) sweep 1 cuts (1 1) last forward",
          "a sweep cannot use cut 1");
    block(&some, 5, "cut 1 border (2) (2) sweep 2 cuts (1 1) last forward",
          "a sweep cannot use cut 1");
    block(&chain, 5,
          "cut 1 precedence 1 (2) (3) (2) branch cut 1 1 { sweep 1 cuts (1 -1) last forward }",
          "a sweep cannot use cut 1");
}

/* Both 1 2 4 and 1 3 4 complete the cluster at vertex 4, and either may be the cheaper. */
static void a_complete_cluster_keeps_the_cheaper_label(void **state) {
    (void)state;
    struct problem two = {.request = {.start = 1, .has_visits = true, .visits = 2}};
    two.text = MATRIX("ATSP", 4) "0 1 2 9\n9 0 9 1\n9 9 0 1\n1 9 9 0";
    block(&two, 4, SWEEP, cheaper);
    two.text = MATRIX("ATSP", 4) "0 2 1 9\n9 0 9 1\n9 9 0 1\n1 9 9 0";
    block(&two, 4, SWEEP, cheaper);
}

static void cores(void **state) {
    (void)state;
#define DISTANCES " (0 2 10  10 0 2  1 10 0) shift 0 0 0 "
    block(&ring, 5, "core (1 3 5) ()" DISTANCES "{" SWEEP "}", NULL);
    block(&ring, 6, "core (1 3 5) ()" DISTANCES "{" SWEEP "}", cheaper);
    block(&ring, 5, "core (1 3 5) ()" DISTANCES "{ }", open_block);
    block(&ring, 5, "core (1 3 5) () (- 2 - - - 2 1 - -) shift 2 1 2 { }", NULL);
    block(&ring, 5, "core (1 3 5) () (0 3", "the entry from 1 to 3 is above the distance");
    block(&ring, 5, "core (1 3 5) () (0 -", "the entry from 1 to 3 is above the distance");
    block(&ring, 5, "core (1 3 5) (3 5)", "the pair is not in the order");
    block(&chain, 5, "core (1 3 5) (3 5)" DISTANCES "{" IS_REMOVED("1 5") "}", NULL);
    block(&ring, 5, "core (2 3 5) ()", "a core needs the depot and two clusters");
    block(&ring, 5, "core (1 3) ()", "a core needs the depot and two clusters");
    block(&some, 5, "core (1 2) ()", "a cluster of the core has several visits");
    block(&ring, 5, "core (1 3 5) ()" DISTANCES "{ core", "a core may not hold another");
}

static void potentials(void **state) {
    (void)state;
#define THERE " potential 1 3 (3 10 4 10) "
#define BACK " potential 3 1 (1 10 2 10) "
    block(&pairs, 10, "duals 1" THERE, NULL);
    block(&pairs, 11, "duals 1" THERE, open_block);
    block(&pairs, 20, "duals 1" THERE BACK, NULL);
    block(&pairs, 21, "duals 1" THERE BACK, open_block);
    block(&pairs, 11, "duals 1 potential 1 3 (3 11 4 11)", open_block);
    block(&pairs, 11, "duals 1 potential 1 3 (1 5 2 5 3 15 4 15)", open_block);
    for (int bound = 20; bound <= 21; bound++) {
        block(&pairs, bound, "sweep 1" THERE BACK "last forward", bound == 20 ? NULL : cheaper);
        block(&pairs, bound, "sweep 1" THERE BACK "pass forward (1 1 1 1) last backward",
              bound == 20 ? NULL : cheaper);
    }
    block(&pairs, 20, "sweep 1 potential 1 3 (3 11 4 10) last forward",
          "an arc at 1 has a negative");
    /* The way to 3 avoids 4 only if the order says so. */
    block(&chain, 5, "sweep 1 potential 1 3 (2 1 3 2 4 99) last forward", NULL);
    block(&ring, 5, "sweep 1 potential 1 3 (2 1 3 2 4 99) last forward",
          "an arc at 1 has a negative");
    block(&chain, 5, "sweep 1 potential 2 4 (3 1 4 2) last backward", NULL);
    block(&chain, 5, "duals 1 potential 4 2 ()", "a commodity's source need not precede");
    block(&ring, 5, "duals 1 potential 2 4 ()", "a commodity's source need not precede");
    block(&ring, 5, "duals 1 potential 1 1 ()", "a commodity's source need not precede");
    block(&some, 5, "duals 1 potential 1 2 ()", "a commodity's end has several visits");
}

static void a_proof_that_is_cut_short_fails(void **state) {
    (void)state;
    char proof[] =
        "pcbnb proof 1 decimals 0 route (1-5) bound 5 depot 1 shift 0 0 0 {"
        "cut 1 border () (2 3) branch cut 1 1 { skipped { } } { sweep 1" PASSES "} } end";
    assert_verdict(check(ring.request, ring.text, NULL, proof), VERIFY_FAILS, NULL, proof);
    for (size_t size = sizeof proof - 1; size--;) {
        proof[size] = '\0';
        assert_verdict(check(ring.request, ring.text, NULL, proof), VERIFY_FAILS,
                       "proof:1: ", proof);
    }
    whole(&ring, "route ( ) bound 0 end end", "there is text after the end");
    assert_verdict(check(ring.request, ring.text, NULL, "pcbnb proof 3"), VERIFY_FAILS,
                   "only versions 1 and 2", "");
}

/* Vertices 3 and 4 lie 10 from the others. A route must go there, and come back once it has been
 * at 3. */
static void patterns(void **state) {
    (void)state;
    block(&pairs, 1, "duals 1 pattern ( 3 ) lane 1 ( 2 7 ) lane 6 ( 2 5 )", open_block);
    block(&pairs, 20,
          "duals 1 leave ( 3 20 ) visits ( 3 20 ) pattern ( 3 ) lane 0 ( 4 10 ) lane 1 ( 3 10 4 "
          "-10 )",
          NULL);
    block(&pairs, 21,
          "duals 1 leave ( 3 20 ) visits ( 3 20 ) pattern ( 3 ) lane 0 ( 4 10 ) lane 1 ( 3 10 4 "
          "-10 )",
          open_block);
    block(
        &pairs, 20,
        "sweep 1 leave ( 3 20 ) pattern ( 3 ) lane 0 ( 4 10 ) lane 1 ( 3 10 4 -10 ) last backward",
        NULL);
    block(&pairs, 21,
          "sweep 1 leave ( 3 20 ) pattern ( 3 ) lane 0 ( 4 10 ) lane 1 ( 3 10 4 -10 ) last forward",
          cheaper);
    block(&pairs, 21,
          "sweep 1 leave ( 3 21 ) pattern ( 3 ) lane 0 ( 4 10 ) lane 1 ( 3 10 4 -10 ) last forward",
          "an arc at 3 has a negative reduced cost");
    block(&pairs, 1, "duals 1 pattern ( 3 3 )", "a pattern needs");
    block(&pairs, 1, "duals 1 pattern ( 1 )", "a pattern needs");
    block(&some, 1, "duals 1 pattern ( 2 )", "a pattern needs");
}

static void trees(void **state) {
    (void)state;
    block(&pairs, 10, "duals 1 tree", NULL);
    block(&pairs, 11, "duals 1 tree", open_block);
    block(&pairs, 20, "duals 1 degree ( 2 -10 ) visits ( 2 -20 ) tree", NULL);
    block(&pairs, 21, "duals 1 degree ( 2 -10 ) visits ( 2 -20 ) tree", open_block);
    block(&ring, 5, "duals 1 tree", NULL);
    block(&ring, 6, "duals 1 tree", open_block);
    block(&some, 1, "duals 1 tree", "a tree needs clusters of one visit");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_route_must_meet_each_condition),
        cmocka_unit_test(the_depots_must_cover_all_routes),
        cmocka_unit_test(the_shift_and_the_offset_are_exact),
        cmocka_unit_test(subtours_and_pairs),
        cmocka_unit_test(precedence_cuts),
        cmocka_unit_test(combs),
        cmocka_unit_test(patterns),
        cmocka_unit_test(trees),
        cmocka_unit_test(dominance),
        cmocka_unit_test(duals),
        cmocka_unit_test(branches),
        cmocka_unit_test(deep_branches_do_not_overflow_the_stack),
        cmocka_unit_test(sweeps),
        cmocka_unit_test(a_complete_cluster_keeps_the_cheaper_label),
        cmocka_unit_test(cores),
        cmocka_unit_test(potentials),
        cmocka_unit_test(a_proof_that_is_cut_short_fails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
