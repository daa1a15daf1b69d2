#!/bin/sh
# milp.sh SUITE: pcbnb against a MILP solver on the same cases, threads and time limit.
#   SOLVER   gurobi_cl, cplex, highs, cbc or glpsol; default: the first on the PATH.
#            "table" takes the MILP results from the suite's last three columns instead.
#   MODELS   of mtz, flow and combined; default flow.
#   TIGHTEN  of none, pairs, count and pairs,count; default pairs.
#   LIMIT    seconds a run; default 60.      TSV  the file for the table; default build/milp.tsv.
set -u
. "$(dirname "$0")/common.sh"
limit=${LIMIT:-60}
tsv=${TSV:-$build/milp.tsv}
solver=${SOLVER:-$(for name in gurobi_cl cplex highs cbc glpsol; do command -v $name >/dev/null && echo $name && break; done)}
[ -n "$solver" ] || { echo "no MILP solver is on the PATH; install one, such as coinor-cbc" >&2; exit 1; }
case $solver in
table) ;;
gurobi_cl | cplex | highs | cbc | glpsol) command -v "$solver" >/dev/null || die "$solver is not on the PATH" ;;
*) die "there is no SOLVER $solver; choose gurobi_cl, cplex, highs, cbc, glpsol or table" ;;
esac

timed() {
    "$build/bench/measure" 0 "$@" </dev/null >"$scratch/log" 2>&1 || echo "pcbnb-bench: it failed" >>"$scratch/log"
    cat "$scratch/log"
}

# How the solver's last run ended: failed, infeasible or ended.
outcome() {
    if grep -q '^pcbnb-bench: it failed' "$scratch/log"; then
        echo failed
    elif grep -Eqi '(is|proven|integer|status|relaxation) +infeasible|HAS NO .*FEASIBLE' "$scratch/log"; then
        echo infeasible
    else
        echo ended
    fi
}

# Each prints "cost bound seconds" for the model in $1, with - for what is unknown.
with_gurobi_cl() {
    timed gurobi_cl LogFile= Threads="$threads" TimeLimit="$limit" MIPGap=0 "$1" |
        tr -d , | awk '/^Best objective/ { c = $3; b = $6 } END { print c ? c : "-", b ? b : "-", $1 }'
}
with_cplex() {
    timed cplex -c 'set logfile *' "set threads $threads" "set timelimit $limit" 'set mip tolerances mipgap 0' "read $1" optimize |
        awk '/^MIP -.*Objective/ { c = $NF; if (/optimal/) b = c } /^Current MIP best bound/ { b = $6 }
            END { print c ? c : "-", b ? b : "-", $1 }'
}
with_highs() {
    printf 'threads=%s\nmip_rel_gap=0\n' "$threads" >"$scratch/highs.set"
    timed highs --options_file "$scratch/highs.set" --time_limit "$limit" "$1" |
        awk '/^ *Primal bound/ { c = $3 } /^ *Dual bound/ { b = $3 } END { print c ~ /[0-9]/ ? c : "-", b ~ /[0-9]/ ? b : "-", $1 }'
}
with_cbc() {
    timed cbc "$1" threads "$threads" timeMode elapsed seconds "$limit" ratioGap 0 solve |
        awk 'BEGIN { c = b = "-" } /^Result - Optimal/ { o = 1 } /^Objective value:/ { c = $3 } /^Lower bound:/ { b = $3 }
            END { print c, o ? c : b, $1 }'
}
with_glpsol() {
    timed glpsol --lp "$1" --tmlim "$limit" |
        awk 'BEGIN { c = b = "-" } /^\+.*>=/ { s = $0; sub(/.*(mip =|>>>>>) */, "", s); split(s, w, / *>= */); split(w[2], v, " ")
                if (w[1] ~ /[0-9]/) c = w[1]; if (v[1] ~ /[0-9]/) b = v[1] }
            /INTEGER OPTIMAL SOLUTION FOUND/ { b = c } END { print c, b, $1 }'
}

# One row from: case, model, inequalities, then cost, bound, seconds and outcome of each side.
# The answers agree only if the solver has given one.
compare() {
    awk -F "$tab" -v OFS="$tab" -v limit="$limit" '
        function number(x) { return x !~ /^-?[0-9.]+([eE][-+]?[0-9]+)?$/ || x + 0 >= 1e30 || x + 0 <= -1e30 ? "-" : x + 0 }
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

load "$1"
[ -s "$rows" ] || finish
: >"$tsv"
echo "case model tighten cost gap% seconds ${solver}_cost gap% seconds ratio verdict" | tr ' ' '\t' | show
while IFS=$tab read -r file options _ cost bound seconds; do
    folder=$(folder_of "$file")
    json=$(in_case "$folder" "$options" --json --time-limit "$limit" "$file")
    ours="$(field cost "$json")$tab$(field bound "$json")$tab$(field seconds "$json")$tab$(field status "$json")"
    for model in ${MODELS:-flow}; do
        for tighten in ${TIGHTEN:-pairs}; do
            theirs="$cost $bound $seconds table"
            if [ "$solver" != table ]; then
                flag=--tighten=$tighten
                [ "$tighten" != none ] || flag=-q
                in_case "$folder" "$options" --export-milp "$scratch/model.lp" --model "$model" "$flag" "$file" ||
                    { fault "the export of $file failed"; continue; }
                theirs="$("with_$solver" "$scratch/model.lp") $(outcome)"
            fi
            echo "${file##*/} ${options%-}$tab$model$tab$tighten$tab$ours$tab$(echo "$theirs" | tr ' ' '\t')" | compare | show
        done
    done
done <"$rows"
! grep -Eq 'DISAGREE|FAILED' "$tsv" || fault "a solver failed, or the answers disagree"
finish
