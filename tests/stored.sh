#!/bin/sh
# The checkpoints of release 1.1 must open and finish. Then a split is run through GNU parallel.
set -eu
pcbnb=${PCBNB:-$PWD/build/pcbnb}
stored=$(cd "$(dirname "$0")/release-1.1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp "$stored/problem.pcglns" "$stored"/checkpoints/* .
solve() { "$pcbnb" problem.pcglns -q --json "$@"; }
proof="\"status\": \"optimal\", \"cost\": $(solve | sed 's/.*"cost": \([0-9]*\).*/\1/'),"

for engine in auto dp bnb cut; do
    solve --checkpoint "$engine" --time-limit 60 | grep -qF "$proof" || { echo "the checkpoint of $engine fails"; exit 1; }
done
mkdir old && mv ./*.part old
for part in old/*.part; do solve --checkpoint "$part" | grep -q part_done; done
solve --merge old | grep -qF "$proof"

cp "$stored/checkpoints/dp" .
solve --checkpoint dp --split 4 --parts work | grep -q '"feasible"'
seq 4 | PARALLEL_HOME=$scratch parallel "$pcbnb" problem.pcglns -q --json -t 1 --checkpoint 'work/{}.part' | grep -c part_done | grep -qx 4
solve --merge work | grep -qF "$proof"
echo "stored checkpoints and a parallel split passed"
