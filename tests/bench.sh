#!/bin/sh
# The benchmark scripts must fail, or say so once, when they have measured nothing.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export PCBNB_DATA="$scratch" TSV="$scratch/milp.tsv" ONLY=wine22

# expect STATUS TEXT COMMAND...
expect() {
    wanted=$1 text=$2 status=0
    shift 2
    "$@" >"$scratch/out" 2>&1 || status=$?
    [ "$status" = "$wanted" ] && [ "$(grep -c -e "$text" "$scratch/out")" = 1 ] && ! grep -Eq -e '-0\.00|\<inf\>' "$scratch/out" && return
    cat "$scratch/out"
    echo "$*: wanted status $wanted, and '$text' once"
    exit 1
}

# stand_in SOLVER SCRIPT: compares with a stand-in for that solver.
stand_in() {
    printf '#!/bin/sh\n%s\n' "$2" >"$scratch/$1"
    chmod +x "$scratch/$1"
    PATH=$scratch:$PATH SOLVER=$1 sh bench/milp.sh milp
}

expect 1 'no suite typo' sh bench/run.sh typo
expect 1 'no suite typo' sh bench/bounds.sh typo
expect 1 skipped env ONLY= sh bench/run.sh sop tsplib
expect 1 'no SOLVER' env SOLVER=typo sh bench/milp.sh milp
command -v cplex >/dev/null || expect 1 'not on the PATH' env SOLVER=cplex sh bench/milp.sh milp
expect 1 FAILED stand_in cbc 'exit 1'
expect 1 FAILED stand_in cbc 'echo nonsense'
expect 1 DISAGREE stand_in cbc 'echo Problem is infeasible'
expect 1 DISAGREE stand_in cbc 'echo Result - Optimal; echo Objective value: 700'
expect 0 consistent stand_in cbc 'echo Objective value: 700; echo Lower bound: -inf'
expect 0 ' agree' stand_in cbc 'echo Result - Optimal; echo Objective value: 689.85000001'
expect 0 consistent stand_in highs 'echo "  Status  Time limit reached"; echo "  Primal bound 700"; touch Highs.log; exit 1'
[ ! -e Highs.log ]

for solver in highs scip cbc; do
    ! command -v $solver >/dev/null || expect 0 ' agree' env SOLVER=$solver sh bench/milp.sh milp
done
grep -q '^wine22.atsp -{}-start 21 .* & 689.85 & .* \\\\$' "$scratch/milp.tex"

printf '0,0\n0,0\n' >"$scratch/free.csv"
export CASE="$scratch/free.csv" ONLY=
expect 0 ' agree' stand_in gurobi_cl 'echo "Best objective 0.000000000000e+00, best bound 0.000000000000e+00, gap 0.0000%"'
expect 0 ' agree' stand_in cplex 'echo "MIP - Integer optimal solution:  Objective =  0.0000000000e+00"'
