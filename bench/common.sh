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

# A name from suites/, or a path, as rows with no comments and no heading. ONLY picks rows.
rows_of() {
    file=$1
    [ -f "$file" ] || file=$home/suites/$1.tsv
    grep -v '^#' "$file" | tail -n +2 | grep -F -e "${ONLY:-}"
}

# Where a case's files are: here, or else under PCBNB_DATA. Says so if neither has them.
folder_of() {
    for folder in . "${PCBNB_DATA:-.}"; do
        if [ -f "$folder/$1" ] || { [ "${1#/}" != "$1" ] && [ -f "$1" ]; }; then
            echo "$folder"
            return
        fi
    done
    echo "skipped $1: not found; set PCBNB_DATA" >&2
    return 1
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
