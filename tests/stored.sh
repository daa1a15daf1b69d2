#!/bin/sh
# The checkpoints of release 1.1 must open and finish, and those that may hold a false proof must be
# proved again. Later ones must open after the changelog's steps. Then a split is run through GNU parallel.
set -eu
pcbnb=${PCBNB:-$PWD/build/pcbnb}
stored=$(cd "$(dirname "$0")/release-1.1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp -r "$stored/problem.pcglns" "$stored"/checkpoints/* "$stored"/false/* .
cp -r "$stored/states" "$stored/drawing" "$stored"/places.* .
cp -r "$stored/../release-1.2/states" states/1.2
cp -r "$stored/../release-1.3/states" states/1.3
solve() { "$pcbnb" problem.pcglns -q --json "$@"; }
field() { sed "s/.*\"$1\": \([0-9]*\).*/\1/"; }
proof="\"status\": \"optimal\", \"cost\": $(solve | field cost),"

for engine in auto dp bnb cut; do
    solve --checkpoint "$engine" --time-limit 60 2>notices | grep -qF "$proof" || { echo "the checkpoint of $engine fails"; exit 1; }
    [ ! -s notices ]
done
mkdir old && mv ./*.part old
for part in old/*.part; do solve --checkpoint "$part" 2>/dev/null | grep -q part_done; done
solve --merge old | grep -qF "$proof"

# go_on PROBLEM STATE OPTION...: these hold each kind of search under way, from a first run.
go_on() {
    problem=$1 state=states/$2
    shift 2
    if [ -d "$state" ]; then
        for part in "$state"/*.part; do "$pcbnb" "$problem" -q --checkpoint "$part" "$@" >/dev/null; done
        set -- --merge "$state"
    else
        set -- --checkpoint "$state" "$@"
    fi
    "$pcbnb" "$problem" -q --json "$@" | grep '"optimal"' | field cost
}
{
    [ "$(go_on problem.pcglns plain -a dp --bound none)" = 7094 ]
    [ "$(go_on problem.pcglns bnb -a bnb --bound subset)" = 7094 ]
    [ "$(go_on problem.pcglns halves -a dp)" = 7094 ]
    [ "$(go_on states/matrix44.pcglns beam -a dp --bound dual)" = 9424 ]
    [ "$(go_on states/matrix36.pcglns nodes)" = 9383 ]
    [ "$(go_on states/sheet7.pcgtsp core)" = 1863 ]
    [ "$(go_on problem.pcglns 1.2/plain -a dp --bound none)" = 7094 ]
    [ "$(go_on problem.pcglns 1.2/bnb -a bnb --bound dual)" = 7094 ]
    [ "$(go_on states/matrix44.pcglns 1.2/beam -a dp --bound dual)" = 9424 ]
    [ "$(go_on states/matrix36.pcglns 1.2/cut)" = 9383 ]
    [ "$(go_on "$stored/../../instances/sheet.pcgtsp" 1.2/flow)" = 2775 ]
    [ "$(go_on states/matrix36.pcglns 1.3/patterns -a dp --bound patterns --proof patterns.proof)" = 9383 ]
    "$pcbnb-verify" states/matrix36.pcglns patterns.proof | grep -q optimal
} 2>notices
[ ! -s notices ]

# This one calls a route optimal that is not.
path() { "$pcbnb" layers120.tsp --start 1 --end 120 -q --json --checkpoint false-proof.state "$@"; }
path 2>notices | grep -qF '"status": "optimal", "cost": 64573,'
grep -q 'release 1.1 saved this' notices
path 2>notices | grep -qF '"status": "optimal", "cost": 64573,'
[ ! -s notices ]

# And these parts are done, though a better route costs 190406.
ordered() { "$pcbnb" layers200.tsp --start 1 --clusters layers200.clusters -q --json "$@"; }
ordered --merge false-parts 2>notices | grep -F '"status": "feasible", "cost": 190416, "bound": 0,' | grep -qF '"open_parts": [1, 2]'
grep -q 'release 1.1 saved 2 of the parts' notices
ordered --checkpoint false-parts/1.part 2>notices | grep -q part_done
grep -q 'proves the whole problem again' notices
[ "$(ordered --merge false-parts 2>/dev/null | field cost)" = 190406 ]

# Its columns "group_id" and "after hours" are still spare ones.
"$pcbnb" places.csv -q --json --checkpoint places.state 2>/dev/null | grep -qF '"optimal", "cost": 1400,'

# Three parts share edges, which release 1.1 did not order. With home at 0,0 its route keeps the new
# order all the same. With home at 70,0 it does not.
sheet() { "$pcbnb" drawing/strip.dxf -q --json "$@" 2>notices; }
from_middle() { sheet --home 70,0 "$@"; }
lacks() { ! grep -q "$1" notices; }
best=$(from_middle | sed 's/.*\("status": "optimal", "cost": [0-9.]*,\).*/\1/')
sheet --checkpoint drawing/safe.state | grep -qF '"optimal", "cost": 253.9032,'
grep -q 'saved this, when fewer .* the proof is made again' notices
lacks 'moved later'
if sheet --checkpoint drawing/unsafe.state >/dev/null; then exit 1; fi
grep -q 'of another problem' notices

from_middle --check drawing/unsafe.tour | grep -q 'the order puts vertex 44 before vertex 60'
from_middle --initial drawing/unsafe.tour | grep -qF "$best"
grep -q 'the initial route: .* moved later' notices
from_middle --checkpoint drawing/unsafe.state --split 2 --parts drawing/new | grep -q '"feasible"'
for part in drawing/new/*.part; do from_middle --checkpoint "$part" | grep -q part_done; done
from_middle --merge drawing/new | grep -qF "$best"
from_middle --checkpoint drawing/unsafe.state | grep -qF "$best"
grep -q 'unsafe.state: .* moved later' notices
from_middle --checkpoint drawing/unsafe.state | grep -qF "$best"
lacks 'release 1.1'

from_middle --merge drawing/parts -o mended.tour | grep -F '"bound": 0,' | grep -qF '"open_parts": [1, 2]'
grep -q 'saved 2 of the parts, when fewer' notices
grep -q 'drawing/parts: .* moved later' notices
grep -q 'best.tour: .* moved later' notices
from_middle --check mended.tour >/dev/null
for part in drawing/parts/*.part; do from_middle --checkpoint "$part" | grep -q part_done; done
from_middle --check drawing/parts/best.tour >/dev/null
from_middle --merge drawing/parts | grep -qF "$best"

# reopen FILE COST EDIT OPTION...: the file no longer gives the stored problem, until the step is taken.
reopen() {
    file=$1 cost=$2 edit=$3
    shift 3
    if "$pcbnb" "$file" -q --checkpoint "$file.state" >/dev/null 2>&1; then echo "$file needs no step"; exit 1; fi
    sed -i "$edit" "$file"
    "$pcbnb" "$file" --check "$file.tour" "$@" 2>/dev/null | grep -qx "feasible, cost $cost"
    "$pcbnb" "$file" -q --json --statistics --checkpoint "$file.state" "$@" 2>/dev/null |
        grep -F "\"optimal\", \"cost\": $cost," | grep -qF '"proved_by": "checkpoint"'
}
cp "$stored"/../release-1.2/readings/* .
reopen western.csv 1200 '' --encoding windows-1252
reopen group.csv 1316.2278 '' --columns cluster=group
reopen degrees.csv 2.380014 '' --columns x=X,y=Y
reopen beside.csv 591020 '' --columns lat=lat
reopen na.csv 1316.2278 's/NA/America/'
reopen zeros.csv 4 '' --missing none
reopen minus.csv 22 '' --missing none
reopen totals.csv 1600 '' --literal
reopen decimal.tsp 221 '' --literal
reopen unit.tsp 3 '1i SCALE: 1'
reopen scaled.tsp 1150883 's/GEO/GEO_UP/'
"$pcbnb-verify" scaled.tsp scaled.tsp.proof | grep -q optimal
reopen plus.tsp 265 's/^+2/1/; s/^+1/2/'
reopen late.gtsp 260 '/ORDERING/d'
cp "$stored"/../release-1.2/drawings/* .
reopen hidden.dxf 178.9509 '' --layers 0,NOTES
reopen tabs.dxf 282849.7 '' --tolerance 1.415
reopen reference.dxf 70.2595 '' --literal
reopen spline.dxf 126.93761 's/^11$/8/'
"$pcbnb" gap.dxf -q --checkpoint gap.dxf.state -o mended.tour 2>notices | grep -q optimal
grep -q 'moved later' notices
"$pcbnb" gap.dxf --check mended.tour >/dev/null 2>&1
"$pcbnb" gap.dxf --check gap.dxf.tour 2>/dev/null | grep -q 'the order puts'

cp "$stored/checkpoints/dp" .
solve --checkpoint dp --split 4 --parts work | grep -q '"feasible"'
seq 4 | PARALLEL_HOME=$scratch parallel "$pcbnb" problem.pcglns -q --json -t 1 --checkpoint 'work/{}.part' | grep -c part_done | grep -qx 4
solve --merge work | grep -qF "$proof"
echo "stored checkpoints and a parallel split passed"
