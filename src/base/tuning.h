/* The constants that decide where the effort of a solve goes. None affects what is proved.
 *
 * Work is counted in steps of about a nanosecond. A search that looks best has a share of 1, and no
 * open method's share is 0 for long, so a wrong forecast costs a factor and never the proof. Where
 * a comment gives no reason for the value, it was chosen by trial on `make bench-auto`. */
#ifndef BASE_TUNING_H
#define BASE_TUNING_H

/* Forecasts. A doubling is of a method's work. */
#define STEPS_TO_FORECAST 3 /* before its gains say anything */
#define LEAST_DOUBLINGS 0.3 /* that a step counts as, since a short one says little */
#define GAIN_FORGETTING 8.0 /* times less, with each step, for the latest gain */
#define BOUND_HORIZON 2     /* doublings ahead, to compare bounds */
#define SEARCH_HORIZON 4    /* and to compare searches */
#define PROOF_HORIZON 16    /* a proof that is further off is out of reach */
#define LEAST_GAP_LEFT 0.4  /* gains fade, so a bound is expected to leave this much of its gap */
/* Times less gap for the dual bound, with which beams run from both ends. */
#define TWO_SIDED_WORTH 1.7

/* Shares. */
#define LEAST_SHARE 0.04      /* enough to notice if a method catches up */
#define HOPELESS_SHARE 0.01   /* for one that leaves many times the leader's gap */
#define HOPELESS_FROM 8.0     /* times that gap */
#define LEADING_LP_SHARE 4.0  /* everything else gains from its end */
#define REFINING_SHARE 0.15   /* of the same LP afterwards */
#define LP_BESIDE_FLOW 0.3    /* of that LP on arcs, where there is a flow relaxation */
#define DIRECTED_SHARE 2.0    /* of the directed flow, while it converges */
#define SHARED_FLOW_SHARE 0.5 /* of a flow that shares lanes */
#define AHEAD_OF_TURN                                                                              \
    30.0 /* times its share, for each spare thread, that a method gets beside the LP */
#define LONGEST_BESIDE 4.0      /* times the LP's step, likewise, for one of its steps */
#define FREE_BESIDE_LP 0.5      /* of the memory must be free for any to run there */
#define ONE_TREE_SHARE 2.0      /* the other threads anneal meanwhile */
#define MATRIX_SHARE 0.15       /* what is too large to have one at once is seldom proved soon */
#define NEIGHBOURHOOD_SHARE 0.3 /* while they find routes */
#define UNSUITED_SHARE 0.5      /* before a forecast, of the search that suits the problem less */
#define SUBSET_SHARE 0.5        /* it only serves the beam */
#define FULL_DP_SHARE 4.0       /* it starts when the others together have had about its cost */
#define LONE_DP_SHARE 16.0      /* of that programme, once the gap is far above the next */
#define HOPELESS_GAP 30.0       /* in typical arcs */
#define FINISHING_SHARE 8.0   /* of a beam that is forecast to end in as much work as all so far */
#define BEAM_BESIDE_TREE 0.15 /* times its share, where the tree leads */
#define TIED_BEAM_SHARE 0.25  /* where so many prefixes tie that no beam passes the LP */
#define ROUTE_SHARE 4.0       /* times the usual, where a route is all that is to be had */
#define LAST_RESORT_SHARE 4.0 /* of the prefix branch-and-bound, once no other search is left */

/* The first step of each method: about the least work with which it gives anything. */
#define FIRST_ANNEALING 2e4      /* for each visit */
#define FIRST_ASCENT 2e4         /* of the 1-tree, for each vertex */
#define FIRST_NEIGHBOURHOODS 5e4 /* for each vertex */
#define FIRST_BEAM 100           /* for each arc, like the next five */
#define FIRST_UNDIRECTED 150
#define FIRST_ROOT_LP 200
#define FIRST_BRANCHING 500
#define FIRST_MATRIX 100 /* so that it waits; building it takes MATRIX_WORK */
#define MATRIX_WORK 8
#define FIRST_SUBSET(n) (60 + 0.1 * (n)) /* for each arc, since it needs shortest paths */
#define FIRST_FULL_DP 1e6                /* for each visit, where it runs alone */
#define FIRST_PREFIX_BNB 1e7

/* Sizes of later steps. */
#define STEP_GROWTH 0.5   /* as a share of all before it, so that the last step overshoots little */
#define PARALLEL_STEP 2e6 /* less work is not worth waking the threads for */
#define ANNEALING_BETWEEN_JOBS 5e4 /* so that the LP's thread soon gets help to separate */
#define WORK_BETWEEN_PAUSES 2e8    /* so that a checkpoint is not kept waiting */
#define WORK_PER_SECOND 1e9        /* to charge for a step that a checkpoint cuts short */
#define MORE_MEMORY 1.2            /* times as much, to try again what ran out of it */
#define SMALL_MATRIX 1200          /* vertices. It takes 10 ms, and makes the heuristic quicker. */
#define HEURISTIC_WORK 1e6         /* for each visit, at least, when the heuristic runs alone */
#define FRUITLESS_STEPS 6          /* after which it ends */

/* The dynamic programme. */
#define TRIVIAL_BNB 3e6         /* for less work than this, any bound costs more than it saves */
#define TRIVIAL_DP 1.5e7        /* likewise */
#define LARGEST_FULL_DP 1e11    /* its layers would not fit in memory */
#define ESTIMATE_MARGIN 2.0     /* about the error of that estimate */
#define NEIGHBOURHOOD_WIDTH 400 /* wider beams repair no more routes in the same time */
#define FIRST_WIDTH 30.0        /* of a beam: enough for a good route */
#define BEAM_WIDENING 2.5       /* from one beam to the next */
#define LONGEST_WIDENING 9.0    /* in place of that, where it is forecast to give the proof */
#define NARROWING_FROM 2e10     /* the next beam's work, from which better duals make it narrower */
#define MOST_NARROWING 6.0      /* times */
#define PROOF_MARGIN 1.2        /* on that forecast */
#define TWO_SIDED_FROM 2e3      /* narrower beams are there to find routes */
#define TIMED_FROM 3e7          /* the work of a beam whose time says something about wider ones */
#define TIME_MARGIN 0.8         /* of the time that is left, for the last beam */
#define LEAST_WIDENING 1.2      /* of that one, over the last from the same end */
#define SERIOUS_WORK 5e8        /* of beams, before a proof is given up */

/* The root LP. A phase ends once so many rounds have together closed less than that share of the
 * gap. */
#define ROOT_SEPARATION                                                                            \
    { .rounds = 8, .least_gain = 0.015, .extensions = 60, .contractions = 16 }
#define REFINING_SEPARATION                                                                        \
    { .rounds = 30, .least_gain = 0.002, .extensions = 400, .ends_priced = true }
#define SMALL_CLUSTERS 3.5 /* vertices, on average */
#define CLOSABLE_GAP                                                                               \
    2.5 /* in typical arcs; branch-and-cut seldom closes more than that of a flow's */
#define DOMINANCE_WORK 3e8 /* enough for a pass over a thousand vertices */

/* The flow relaxation. */
#define MOST_ASYMMETRY 0.03  /* of a triangle's cost; with more, the cutting planes are stronger */
#define MOST_FLOW_SLOTS 3000 /* since a pricing looks at each pair */
#define SHARING_FROM 6e5     /* vertices times lanes, from which commodities share lanes */
#define SHARED_LANES 80
#define SMALLEST_CELL 30.0    /* slots, about */
#define MOST_DIRECTED 1.5e6   /* vertices times lanes, for the directed model */
#define FLOW_MATRIX 4000      /* vertices, for which it builds the matrix at once, to remove arcs */
#define FIRST_FLOW 300        /* work, for each vertex and lane */
#define GOOD_FIRST_BOUND 0.85 /* of the cost */
#define FLOW_GROWTH 0.25      /* of its steps, since it stalls at once */
#define CONVERGED_WITHIN 0.01 /* of the cost, between its bound and its objective */
#define SPARSE_ENOUGH 0.2     /* the share of live arcs, for dominance to be quick */
#define FLOW_DOMINANCE_SHARE 0.2 /* of its time so far, for that */
#define WIDEST_USEFUL_GAP 0.09   /* of the cost; with more it removes few arcs */
#define REMOVING_AGAIN 0.7       /* of the gap at the last removal */
#define REMOVING_FOR_SEARCH 0.95 /* likewise, before a search */
#define FADED_GAIN 0.15      /* of the gap, for a doubling; from there on, others need not wait */
#define LEAST_FLOW_GAIN 0.01 /* likewise, to go on at all */

/* The undirected relaxation. */
#define CLOSABLE_WITH_STROKES 8.0 /* like CLOSABLE_GAP; a flow leaves more of a gap there */
#define REPAIR_SHARE 0.1  /* of its work, or a flow's, to improve the route that it suggests */
#define DOUBTFUL_HINT 0.5 /* marks an arc of that route as one to improve */

/* Several depots. */
#define FIRST_TURN 1e5    /* about what a depot's normal form costs */
#define TURN_GROWTH 30.0  /* which keeps the loss from starting afresh small */
#define LEADER_SHARE 0.1  /* of a round, to improve the best route first */
#define MANY_DEPOTS 9     /* from here on they run side by side, and keep nothing between turns */
#define OPEN_TOUR_FROM 30 /* open depots, for one relaxation of them all */
#define OPEN_TOUR_AT_ONCE 250   /* depots, for that to come before their second turn */
#define FREE_FOR_OPEN_TOUR 0.75 /* of the memory must be free for that to go on */
#define SAVED_ROUNDS 3 /* of such turns, when there is a checkpoint, which cannot keep one */

/* Splits. */
#define PREPARING_WORK 1.5e9 /* for a good route, and bounds to sample by */
#define SPLITTING_STEP 5e7   /* short, so as to stop soon after the tree has enough nodes */
#define SPLITTING_ROUNDS 2   /* of turns for many depots, which close the easy ones */
#define NODES_PER_PART 3     /* so that the hard ones even out */
#define MOST_DIVIDED 32      /* subproblems; more are shared out whole */
#define HALF_WIDTH 3e3       /* of the beam that a half goes on from; the least, to sample by */
#define SAMPLING_WIDTH 1e5   /* the most, to sample by */
#define SAMPLED_SHARE 0.6    /* of the layers. A search from both ends has little to do beyond. */

/* Checkpoints. */
#define SAVING_INTERVAL 60.0 /* seconds, by default */
#define SAVING_SHARE 0.05    /* of the time, at most, by default */
#define TRADING_INTERVAL 2.0 /* seconds between looks at the best route of the other parts */

/* Bounds for a caller's prefixes. */
#define PREFIX_HEURISTIC_WORK 1e7 /* a route gives the LP its scale and its first columns */
#define PREFIX_LP_WORK 2e9        /* a few seconds */
#define PREFIX_SUBSET_WORK 3e8    /* a table that stays small */

#endif
