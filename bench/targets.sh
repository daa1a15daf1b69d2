#!/bin/sh
# Measures the targets for speed, scaling, stopping and memory. Run it on an idle machine.
set -u
. "$(dirname "$0")/common.sh"
generate=$build/bench/generate

# run SIGNAL_AFTER ARGUMENT...: sets json, seconds and megabytes.
run() {
    delay=$1
    shift
    "$build/bench/measure" "$delay" "$pcbnb" -q --json "$@" >"$scratch/out"
    json=$(head -n 1 "$scratch/out")
    seconds=$(tail -n 1 "$scratch/out" | cut -d ' ' -f 1)
    megabytes=$(tail -n 1 "$scratch/out" | cut -d ' ' -f 2)
}

# check WHAT EXPRESSION RELATION TARGET
check() {
    awk -v what="$1" "BEGIN { value = $2; if (value < 0.0005 && value > -0.0005) value = 0; printf \"%-5s %-66s %9.3f  (%s)\n\", (value $3 $4) ? \"ok\" : \"short\", what, value, \"$3 $4\" }"
}

least_seconds() {
    for _ in 1 2; do run 0 "$@" && echo "$seconds"; done | sort -n | head -n 1
}

if folder=$(folder_of pcgtsplib/ft70.4.pcglns); then
    run 0 -t 2 -a dp --bound none "$folder/pcgtsplib/ft70.4.pcglns"
    check "ft70.4 -a dp --bound none: seconds" "$seconds" '<=' 2.5
    check "ft70.4 -a dp --bound none: megabytes" "$megabytes" '<=' 1024
fi
if folder=$(folder_of pcgtsplib/ESC25.pcglns); then
    check "ESC25: milliseconds" "1000 * $(least_seconds -t 2 "$folder/pcgtsplib/ESC25.pcglns")" '<=' 20
fi
if folder=$(folder_of dxf/DRAAK.dxf); then
    run 0 --gap 1e9 "$folder/dxf/DRAAK.dxf" 2>/dev/null
    check "DRAAK.dxf: seconds to a route and a bound" "$seconds" '<=' 1
    run 0 --time-limit 10 "$folder/dxf/DRAAK.dxf" 2>/dev/null
    check "DRAAK.dxf: megabytes after 10 s" "$megabytes" '<=' 500
fi

# A table of that many places: alone, in clusters of five, or with each third cluster after another.
places() {
    awk -v n="$1" -v kind="$2" 'BEGIN {
        print "name,x,y,cluster,after"
        for (i = 0; i < n; i++) {
            if (i % 5 == 0 || kind == "plain") { x = 1e5 * rand(); y = 1e5 * rand() }
            cluster = int(i / 5)
            printf "p%d,%.1f,%.1f,%s,%s\n", i, x + 300 * rand(), y + 300 * rand(), kind == "plain" ? "" : "c" cluster,
                kind == "ordered" && cluster % 3 == 1 ? "c" (cluster - 1) : ""
        }
    }' >"$scratch/places"
}

for kind in plain clustered ordered; do
    places 3000 $kind
    run 0 --gap 1e9 --start 1 "$scratch/places" 2>/dev/null
    small_seconds=$seconds small_megabytes=$megabytes
    places 30000 $kind
    run 0 --gap 1e9 --start 1 "$scratch/places" 2>/dev/null
    check "30,000 over 3,000 $kind places: time to a gap ($seconds s)" "$seconds / $small_seconds" '<=' 15
    check "that in memory ($megabytes MB)" "$megabytes / $small_megabytes" '<=' 15
done
check "reading a table of 30,000 places: milliseconds" "$("$build/bench/routines" "$scratch/places")" '<=' 100

"$generate" matrix 170 1020 1 >"$scratch/1020"
check "reading a matrix of $(($(wc -c <"$scratch/1020") / 1000)) kB: milliseconds" "$("$build/bench/routines" "$scratch/1020")" '<' 30

"$generate" matrix 40 250 1 >"$scratch/250"
"$generate" matrix 400 2500 1 >"$scratch/2500"
run 0 --gap 1e9 "$scratch/250"
small_seconds=$seconds small_megabytes=$megabytes
run 0 --gap 1e9 "$scratch/2500"
check "2500 vertices: seconds to a route and a bound" "$seconds" '<=' 2
check "that over 250 vertices, for 100 times the matrix: time" "$seconds / $small_seconds" '<=' 100
check "that over 250 vertices: memory ($megabytes MB)" "$megabytes / $small_megabytes" '<=' 100

"$generate" points 20000 1 >"$scratch/20000"
"$generate" matrix 60 300 1 >"$scratch/300"
for case in '2500 0.05 auto' '2500 0.3 auto' '2500 3 cut' '20000 1 auto' '20000 8 auto' '300 8 dp' '300 8 bnb' '300 2 heuristic'; do
    # shellcheck disable=SC2086
    set -- $case
    run 0 --time-limit "$2" -a "$3" "$scratch/$1"
    late=$seconds
    run "$2" -a "$3" "$scratch/$1"
    check "$1 vertices, -a $3: seconds past a limit or Ctrl-C at $2" "($late > $seconds ? $late : $seconds) - $2" '<=' 0.3
done

for options in '-a auto' '-a cut' '-a dp' '-a bnb' '-a bnb --bound none' '-a dp --bound none'; do
    # shellcheck disable=SC2086
    run 0 --time-limit 10 --memory-limit 40M $options "$scratch/300"
    check "$options: megabytes with a limit of 40 ($(field status "$json"))" "$megabytes" '<=' 44
done
echo generated >"$scratch/all"
finish
