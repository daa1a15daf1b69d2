#!/bin/sh
# bounds.sh SUITE: each bound of the whole problem as a share of the published cost, and its time.
set -u
. "$(dirname "$0")/common.sh"

load "$1"
[ -s "$rows" ] || finish
while IFS=$tab read -r file options _ cost _; do
    folder=$(folder_of "$file")
    in_case "$folder" "$options" --bounds --time-limit "${LIMIT:-10}" "$file" | sed "1d; s/\$/ $cost/"
done <"$rows" | awk '
    !($1 in cases) { names[++count] = $1 }
    { cases[$1]++ }
    $2 ~ /[0-9]/ { done[$1]++; if ($4 + 0 > 0) { known[$1]++; share[$1] += $2 / $4 } logs[$1] += log($3 + 1e-5) }
    END {
        printf "%-8s %10s %22s %28s\n", "bound", "finished", "mean % of best cost", "geometric mean milliseconds"
        for (i = 1; i <= count; i++) {
            name = names[i]; n = done[name]
            if (n) printf "%-8s %4d of %2d %22s %28.1f\n", name, n, cases[name],
                known[name] ? sprintf("%.1f", 100 * share[name] / known[name]) : "-", 1000 * exp(logs[name] / n)
            else printf "%-8s %4d of %2d\n", name, 0, cases[name]
        }
    }'
finish
