#!/bin/sh
# milp.sh SUITE: pcbnb against a MILP solver on the same cases, threads and time limit. The solver
# starts from the route of pcbnb's heuristic. docs/milp.md explains the table.
#   CASE     a file and its options, in place of the suite.
#   SOLVER   gurobi_cl, cplex, highs, scip, cbc or glpsol; default: the first on the PATH.
#            "table" takes the MILP results from the suite's last three columns instead.
#   MODELS   of order, mtz, flow and combined, for a row each; default: one row, for the best.
#   TIGHTEN  of none, pairs, count and pairs,count; default pairs.
#   START    "no" gives the solver no start.
#   LIMIT    seconds a run; default 60.      TSV  the file for the table; default build/milp.tsv.
set -u
. "$(dirname "$0")/common.sh"
. "$home/solvers.sh"
limit=${LIMIT:-60}
tsv=${TSV:-$build/milp.tsv}
solver=${SOLVER:-$(for name in gurobi_cl cplex highs scip cbc glpsol; do command -v $name >/dev/null && echo $name && break; done)}
[ -n "$solver" ] || die "no MILP solver is on the PATH; install one, such as highs or scip"
case $solver in
table) ;;
gurobi_cl | cplex | highs | scip | cbc | glpsol) command -v "$solver" >/dev/null || die "$solver is not on the PATH" ;;
*) die "there is no SOLVER $solver; choose gurobi_cl, cplex, highs, scip, cbc, glpsol or table" ;;
esac

# compare LIMIT: one row from case, model, inequalities, then cost, bound, seconds and outcome of each side.
# The answers agree only if the solver has given one.
compare() {
    awk -F "$tab" -v OFS="$tab" -v limit="$1" '
        function number(x) { return x !~ /^-?[0-9.]+([eE][-+]?[0-9]+)?$/ || x + 0 >= 1e20 || x + 0 <= -1e20 ? "-" : x + 0 }
        function size(x) { return x < 0 ? -x : x }
        function gap(c, b) { return c == "-" || b == "-" || (b == 0 && c != 0) ? "-" : sprintf("%.2f", c <= b ? 0 : 100 * (c - b) / size(b)) }
        function above(b, c) { return b != "-" && c != "-" && b - c > 1e-6 * (1 + size(c)) }
        function verdict() {
            if ($7 == "" || $11 == "failed") return "FAILED"
            if (($7 == "infeasible" && c != "-") || ($11 == "infeasible" && $4 != "-")) return "DISAGREE"
            if ($7 == "infeasible" && $11 == "infeasible") return "agree"
            if (above($5, c) || above(b, $4)) return "DISAGREE"
            if (c == "-" && b == "-" && $11 == "ended" && $10 < 0.9 * limit) return "FAILED"
            return c == "-" || $4 == "-" ? "unknown" : gap(c, b) == "0.00" && $7 == "optimal" ? "agree" : "consistent"
        }
        BEGIN { CONVFMT = OFMT = "%.12g" }
        { c = number($8); b = number($9); v = verdict()
          print $1, $2, $3, $4, gap($4, $5), $6, c, gap(c, b), $10,
              $10 == "-" || v ~ /^[A-Z]/ ? "-" : sprintf("%s%.0f", v == "agree" ? "" : ">", $10 / ($6 > 0.001 ? $6 : 0.001)), v }'
}

show() {
    tee -a "$tsv" | awk -F "$tab" '{ printf "%-56s %-8s %-11s %9s %6s %8s %9s %8s %8s %7s %s\n", $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11 }'
}

latex() {
    awk -F "$tab" 'BEGIN { print "\\begin{tabular}{lllrrrrrrrl}" }
        { row = ""
          for (i = 1; i <= length($0); i++) {
              c = substr($0, i, 1)
              row = row (c == FS ? " & " : c ~ /[_%&#${}]/ ? "\\" c : c ~ /[<>|]/ ? "$" c "$" : index("\\~^", c) ? "\\char`\\" c "{}" : c)
          }
          gsub(/--/, "-{}-", row)
          print row " \\\\" (NR == 1 ? " \\hline" : "") }
        END { print "\\end{tabular}" }' "$tsv"
}

# run MODEL TIGHTEN SECONDS: the row of the present case, or none if the order model is too large.
run() {
    theirs="$cost $bound $seconds table"
    if [ "$solver" != table ]; then
        flag=--tighten=$2
        [ "$2" != none ] || flag=-q
        rm -f "$(start_file)"
        in_case "$folder" "$options" --export-milp "$scratch/model.lp" --model "$1" "$flag" "$file" \
            ${route:+--initial "$route" --export-start "$(start_file)"} ||
            { [ $? = 2 ] && [ "$1" = order ] || fault "the export of $file failed"; return; }
        theirs="$("with_$solver" "$3") $(outcome)"
    fi
    echo "${file##*/} ${options%-}$tab$1$tab$2$tab$ours$tab$(echo "$theirs" | tr ' ' '\t')" | compare "$3"
}

# best TIGHTEN: the row of the quickest proof, or else of the least gap; but a fault comes before
# both. The likely winner goes first, since after a proof the others get only as long as that took.
# A solver that fails in so short a run has merely lost.
best() {
    models="flow mtz order" allowed=$limit
    [ "$(field order_pairs "$json")" = 0 ] || models="order mtz flow"
    [ "$solver" != table ] || models=-
    for model in $models; do
        row=$(run "$model" "$1" "$allowed")
        [ "${row##*"$tab"}" != FAILED ] || [ "$allowed" = "$limit" ] || continue
        echo "$row"
        case ${row##*"$tab"} in
        agree) allowed=$(echo "$row" | cut -f 9) ;;
        [A-Z]*) break ;;
        esac
    done | awk -F "$tab" 'NF { score = $11 ~ /^[A-Z]/ ? -2 : $11 == "agree" ? -1 / (1 + $9) : $8 == "-" ? 1e300 : $8
        if (!row || score < least) { least = score; row = $0 } } END { if (row) print row }'
}

suite=$1
if [ -n "${CASE:-}" ]; then
    suite=$scratch/case.tsv
    echo "$CASE" | awk -v OFS="$tab" '{ file = $1; sub(/^ *[^ ]+ */, ""); print "heading\n" file, $0 == "" ? "-" : $0, "-", "-", "-", "-" }' >"$suite"
fi
load "$suite"
[ -s "$rows" ] || finish
: >"$tsv"
echo "case model tighten cost gap% seconds ${solver}_cost gap% seconds ratio verdict" | tr ' ' '\t' | show
while IFS=$tab read -r file options _ cost bound seconds; do
    folder=$(folder_of "$file")
    json=$(in_case "$folder" "$options" --json --statistics --time-limit "$limit" "$file")
    result=${json%%\"statistics\": *}
    ours="$(field cost "$result")$tab$(field bound "$result")$tab$(field seconds "$result")$tab$(field status "$result")"
    route=$scratch/first.tour
    [ "${START:-}" != no ] && in_case "$folder" "$options" -a heuristic --time-limit 1 -o "$route" "$file" >/dev/null || route=
    for tighten in ${TIGHTEN:-pairs}; do
        [ -n "${MODELS:-}" ] || best "$tighten"
        for model in ${MODELS:-}; do
            run "$model" "$tighten" "$limit"
        done
    done | show
done <"$rows"
latex >"${tsv%.tsv}.tex"
! grep -Eq 'DISAGREE|FAILED' "$tsv" || fault "a solver failed, or the answers disagree"
finish
