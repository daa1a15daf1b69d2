# Sourced by the benchmark scripts.
export LC_ALL=C
home=$(cd "$(dirname "$0")" && pwd)
build=$(cd "${BUILD:-build}" && pwd)
pcbnb=$build/pcbnb
threads=${THREADS:-2}
tab=$(printf '\t')
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# field NAME JSON: a number or word from the result, or - for null.
field() {
    printf '%s\n' "$2" | sed -n "s/.*\"$1\": \"\{0,1\}\([^\",}]*\).*/\1/p" | sed 's/^null$/-/'
}

die() {
    echo "$*" >&2
    exit 1
}

# Where a case's files are: here, or else under PCBNB_DATA. Fails if neither has them.
folder_of() {
    for folder in . "${PCBNB_DATA:-.}"; do
        if [ -f "$folder/$1" ] || { [ "${1#/}" != "$1" ] && [ -f "$1" ]; }; then
            echo "$folder"
            return
        fi
    done
    echo "$1" >>"$scratch/skipped"
    return 1
}

# load SUITE: puts the rows that ONLY picks in $rows. SUITE is a name from suites/, or a path.
rows=$scratch/rows
load() {
    file=$1
    [ -f "$file" ] || file=$home/suites/$1.tsv
    [ -f "$file" ] || die "there is no suite $1; choose from $(cd "$home/suites" && echo * | sed 's/\.tsv//g')"
    grep -v '^#' "$file" | tail -n +2 | grep -F -e "${ONLY:-}" | while IFS= read -r row; do
        ! folder_of "${row%%"$tab"*}" >/dev/null || printf '%s\n' "$row"
    done >"$rows"
    cat "$rows" >>"$scratch/all"
}

# finish: says once what was skipped, and fails if nothing ran or a case has called `fault`.
finish() {
    [ ! -s "$scratch/skipped" ] ||
        echo "skipped $(sort -u "$scratch/skipped" | wc -l) files that were not found, such as $(head -n 1 "$scratch/skipped"); set PCBNB_DATA" >&2
    [ -s "$scratch/all" ] || die "no case was run"
    [ ! -s "$scratch/faults" ] || exit 1
}

fault() {
    echo "$*" | tee -a "$scratch/faults" >&2
}

# in_case FOLDER OPTIONS ARGUMENT...: pcbnb with a case's options, which are words or -.
in_case() (
    cd "$1" || exit
    options=${2#-}
    [ -z "$options" ] || options=$2
    shift 2
    set -f
    # shellcheck disable=SC2086
    "$pcbnb" -q -t "$threads" $options "$@" </dev/null
)
