#!/bin/sh
# auto.sh SUITE: `auto` beside each named engine, and its ratio to the best. An engine is stopped at the
# time that auto took and a little more, since it cannot be the best after that.
set -u
. "$(dirname "$0")/common.sh"
format='%-34s %8s %8s %8s %8s %8s %7s  %s\n'

# proof_seconds LIMIT OPTION...: or - with no proof.
proof_seconds() {
    json=$(in_case "$(folder_of "$file")" "$options" --json --time-limit "$@" "$file" 2>/dev/null)
    if [ "$(field status "$json")" = optimal ]; then field seconds "$json"; else echo -; fi
}

load "$1"
# shellcheck disable=SC2059
printf "$format" case auto cut dp 'plain dp' bnb ratio ''
while IFS=$tab read -r file options limit _; do
    auto=$(proof_seconds "${LIMIT:-$limit}")
    enough=$(awk -v auto="$auto" -v limit="${LIMIT:-$limit}" 'BEGIN { print auto == "-" ? limit : auto + 0.1 }')
    echo "${file##*/} $auto $(proof_seconds "$enough" -a cut) $(proof_seconds "$enough" -a dp)" \
        "$(proof_seconds "$enough" -a dp --bound none) $(proof_seconds "$enough" -a bnb)"
done <"$rows" | awk -v format="$format" '{
    best = "-"
    for (i = 3; i <= 6; i++) if ($i != "-" && (best == "-" || $i < best)) best = $i
    verdict = best == "-" ? "" : $2 == "-" || $2 > 5 * best + 0.2 ? "over five times" : $2 > 2 * best + 0.2 ? "over twice" : ""
    printf format, $1, $2, $3, $4, $5, $6, best == "-" || $2 == "-" ? "-" : sprintf("%.1f", $2 / (best + 1e-4)), verdict
    fflush()
    close_enough += verdict == ""
} END { if (NR) printf "%d of %d within twice the best and 0.2 s\n", close_enough, NR }'
finish
