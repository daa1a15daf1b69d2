#!/bin/sh
# run.sh SUITE...: solves each case, and prints it beside the published figures.
set -u
. "$(dirname "$0")/common.sh"
format='%-58s %-11s %10s %10s %8s | %9s %9s %8s\n'

# shellcheck disable=SC2059
for suite in "$@"; do
    load "$suite"
    [ ! -s "$rows" ] || printf "\n$format" "$suite" status cost bound seconds 'publ.cost' bound seconds
    while IFS=$tab read -r file options limit cost bound seconds; do
        json=$(in_case "$(folder_of "$file")" "$options" --json --time-limit "${LIMIT:-$limit}" "$file")
        [ -n "$json" ] || { fault "pcbnb gave no result for $file"; continue; }
        printf "$format" "${file##*/} ${options%-}" "$(field status "$json")" "$(field cost "$json")" \
            "$(field bound "$json")" "$(field seconds "$json")" "$cost" "$bound" "$seconds"
    done <"$rows"
done
finish
