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

timed() {
    "$build/bench/measure" 0 "$@" </dev/null 2>&1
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

# One row from: case, model, inequalities, then cost, bound and seconds of each side.
compare() {
    awk -F "$tab" -v OFS="$tab" '
        function gap(c, b) { return c == "-" || b == "-" || (b == 0 && c != 0) ? "-" : sprintf("%.2f", c == b ? 0 : 100 * (c - b) / (b < 0 ? -b : b)) }
        function above(b, c) { return b != "-" && c != "-" && b - c > 1e-6 * (1 + (c < 0 ? -c : c)) }
        { print $1, $2, $3, $4, gap($4, $5), $6, $7 == "-" ? $7 : $7 + 0, gap($7, $8), $9,
              $9 == "-" ? "-" : sprintf("%s%.0f", gap($7, $8) == "0.00" ? "" : ">", $9 / ($6 > 0.001 ? $6 : 0.001)),
              above($5, $7) || above($8, $4) ? "DISAGREE" : "agree" }'
}

show() {
    tee -a "$tsv" | awk -F "$tab" '{ printf "%-56s %-8s %-11s %9s %6s %8s %9s %8s %8s %7s %s\n", $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11 }'
}

: >"$tsv"
echo "case model tighten cost gap% seconds ${solver}_cost gap% seconds ratio verdict" | tr ' ' '\t' | show
rows_of "$1" | while IFS=$tab read -r file options _ cost bound seconds; do
    folder=$(folder_of "$file") || continue
    json=$(in_case "$folder" "$options" --json --time-limit "$limit" "$file")
    ours="$(field cost "$json")$tab$(field bound "$json")$tab$(field seconds "$json")"
    for model in ${MODELS:-flow}; do
        for tighten in ${TIGHTEN:-pairs}; do
            theirs="$cost $bound $seconds"
            if [ "$solver" != table ]; then
                flag=--tighten=$tighten
                [ "$tighten" != none ] || flag=-q
                in_case "$folder" "$options" --export-milp "$scratch/model.lp" --model "$model" "$flag" "$file" || continue
                theirs=$("with_$solver" "$scratch/model.lp")
            fi
            echo "${file##*/} ${options%-}$tab$model$tab$tighten$tab$ours$tab$(echo "$theirs" | tr ' ' '\t')" | compare | show
        done
    done
done
! grep -q DISAGREE "$tsv"
