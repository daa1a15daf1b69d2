#!/bin/sh
# repeat.sh SUITE: what must stay the same on one thread, through a change that is meant to change no
# result. Compare its output before and after.
set -u
THREADS=1
. "$(dirname "$0")/common.sh"
load "$1"
while IFS=$tab read -r file options _; do
    json=$(in_case "$(folder_of "$file")" "$options" --json "$file" 2>/dev/null)
    route=$(printf '%s\n' "$json" | sed 's/.*"route": \[\([^]]*\).*/\1/' | cksum)
    echo "$file $options: $(field status "$json"), cost $(field cost "$json"), bound $(field bound "$json")," \
        "$(field nodes "$json") nodes, route ${route% *}"
done <"$rows"
finish
