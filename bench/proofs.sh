#!/bin/sh
# proofs.sh SUITE...: solves each case with --proof, and has pcbnb-verify check the proof.
set -u
. "$(dirname "$0")/common.sh"
format='%-40s %-11s %10s %10s %9s %9s %9s  %s\n'
proof=$scratch/proof

# shellcheck disable=SC2059
for suite in "$@"; do
    load "$suite"
    [ ! -s "$rows" ] || printf "\n$format" "$suite" status cost bound 'solve, s' 'check, s' kB verdict
    while IFS=$tab read -r file options limit _; do
        folder=$(folder_of "$file")
        json=$(in_case "$folder" "$options" --json --time-limit "${LIMIT:-$limit}" --proof "$proof" "$file")
        [ -n "$json" ] || { fault "pcbnb gave no result for $file"; continue; }
        [ "$options" != - ] || options=
        started=$(date +%s.%N)
        # shellcheck disable=SC2086
        checked=$(cd "$folder" && "$build/pcbnb-verify" --json $options "$file" "$proof" </dev/null)
        seconds=$(awk "BEGIN { printf \"%.2f\", $(date +%s.%N) - $started }")
        verdict=verified
        for name in cost bound; do
            [ "$(field $name "$checked")" = "$(field $name "$json")" ] || verdict=FAILED
        done
        printf "$format" "${file##*/} $options" "$(field status "$json")" "$(field cost "$json")" \
            "$(field bound "$json")" "$(field seconds "$json")" "$seconds" \
            $((($(wc -c <"$proof") + 999) / 1000)) $verdict
        [ $verdict = verified ] || fault "$file: $checked"
    done <"$rows"
done
finish
