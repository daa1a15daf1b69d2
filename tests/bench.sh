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

# with_cbc SCRIPT: compares with a stand-in for CBC.
with_cbc() {
    printf '#!/bin/sh\n%s\n' "$1" >"$scratch/cbc"
    chmod +x "$scratch/cbc"
    PATH=$scratch:$PATH SOLVER=cbc sh bench/milp.sh milp
}

expect 1 'no suite typo' sh bench/run.sh typo
expect 1 'no suite typo' sh bench/bounds.sh typo
expect 1 skipped env ONLY= sh bench/run.sh sop tsplib
expect 1 'no SOLVER' env SOLVER=typo sh bench/milp.sh milp
command -v highs >/dev/null || expect 1 'not on the PATH' env SOLVER=highs sh bench/milp.sh milp
expect 1 FAILED with_cbc 'exit 1'
expect 1 FAILED with_cbc 'echo nonsense'
expect 1 DISAGREE with_cbc 'echo Problem is infeasible'
expect 1 DISAGREE with_cbc 'echo Result - Optimal; echo Objective value: 700'
expect 0 consistent with_cbc 'echo Objective value: 700; echo Lower bound: -inf'
expect 0 ' agree' with_cbc 'echo Result - Optimal; echo Objective value: 689.85000001'
