#!/bin/sh
# run.sh SUITE...: solves each case, and prints it beside the published figures.
set -u
. "$(dirname "$0")/common.sh"
format='%-58s %-11s %10s %10s %8s | %9s %9s %8s\n'

for suite in "$@"; do
    # shellcheck disable=SC2059
    printf "\n$format" "$suite" status cost bound seconds 'publ.cost' bound seconds
    rows_of "$suite" | while IFS=$tab read -r file options limit cost bound seconds; do
        folder=$(folder_of "$file") || continue
        json=$(in_case "$folder" "$options" --json --time-limit "${LIMIT:-$limit}" "$file")
        # shellcheck disable=SC2059
        printf "$format" "${file##*/} ${options%-}" "$(field status "$json")" "$(field cost "$json")" \
            "$(field bound "$json")" "$(field seconds "$json")" "$cost" "$bound" "$seconds"
    done
done
