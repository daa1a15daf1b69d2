#!/bin/bash
# Runs docs/examples/slurm.sh with stand-ins for sbatch, scontrol and pcbnb.
set -eu
script=${1:-$(dirname "$0")/../docs/examples/slurm.sh}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/bin"
export PATH=$scratch/bin:$PATH CALLS=$scratch/calls
unset SLICE WARNING SLURM_CPUS_PER_TASK
file="$scratch/a problem" dir="$scratch/the parts"

# Each stand-in notes its call, with the arguments in brackets.
stand_in() {
    {
        cat <<'END'
#!/bin/bash
echo "${0##*/} $(printf '[%s]' "$@")" >>"$CALLS"
END
        cat
    } >"$scratch/bin/$1"
    chmod +x "$scratch/bin/$1"
}

stand_in scontrol <<'END'
if [ "$*" = "show config" ]; then printf 'MaxArraySize            = 5\nMaxJobCount             = 10000\n'; fi
END

# Runs a job at once. Of an array it runs only task 2.
stand_in sbatch <<'END'
for argument; do
    case $argument in
    --signal=B:*) signal=${argument#*:} ;;
    --wrap) exec sh -c "${*: -1}" ;;
    esac
done
WARN=${signal%@*} SLURM_ARRAY_JOB_ID=7 SLURM_ARRAY_TASK_ID=2 bash -c "$(cat)" >&2
echo "job ended with $?" >>"$CALLS"
echo "7;cluster"
END

# A part acts out $EVENTS and exits with $STATUS. It also sends Slurm's signals, so that their order is fixed.
stand_in pcbnb <<'END'
case $2 in
--split) exec mkdir "$5" ;;
--merge) exit ;;
esac
signal_job() {
    stopped=''
    kill -s "$1" $PPID
    for _ in {1..200}; do
        sleep 0.01
        [ "$stopped" ] && return
    done
    echo "no SIGTERM came after SIG$1" >>"$CALLS"
    exit 99
}
trap 'stopped=1' TERM
sleep 0.05
for event in $EVENTS; do
    case $event in
    warning) signal_job "$WARN" ;;
    scancel) signal_job TERM ;;
    finish) echo "status  part_done" ;;
    esac
done
sleep 0.05
echo "part ended" >>"$CALLS"
exit "$STATUS"
END

failures=0
fail() {
    echo "$name: $1"
    sed 's/^/    /' "$CALLS" "$scratch/output"
    failures=$((failures + 1))
}
expect() { grep -qF -- "$1" "$CALLS" || fail "expected $1"; }

submit() {
    rm -rf "$dir"
    : >"$CALLS"
    bash "$script" "$file" "$1" "$dir" >"$scratch/output" 2>&1
}

# check NAME EVENTS PART_STATUS JOB_STATUS|requeue
check() {
    name=$1
    EVENTS=$2 STATUS=$3 submit 4 || fail "the script failed"
    local wanted=$'part ended\n'"job ended with $4"
    [ "$4" != requeue ] || wanted=$'part ended\nscontrol [requeue][7_2]\njob ended with 0'
    [ "$(grep -E 'ended|\[requeue\]' "$CALLS")" = "$wanted" ] || fail "expected the job to wait for the part, and then: $4"
}

check "a warning" warning 143 requeue
check "scancel" scancel 143 143
check "scancel during the warning's save" "warning scancel" 143 143
check "a warning during scancel's save" "scancel warning" 143 143
check "a part that finishes at the warning" "warning finish" 0 0
check "a warning during a finished part's save" "finish warning" 143 0
check "a failed save at the warning" warning 1 1
check "a failed save at scancel" scancel 1 1
check "a part that someone else ends" "" 143 143

check "a whole run" finish 0 0
expect "pcbnb [$file][--split][4][--parts][$dir]"
expect "[--array=1-4][--time=4:00:00]"
expect "@300][--requeue][--open-mode=append][--output=$dir/%a.log]"
expect "pcbnb [$file][-t][1][--checkpoint][$dir/2.part]"
expect "sbatch [--dependency=afterany:7][--output=$dir/merge.log]"
expect "pcbnb [$file][--merge][$dir][-o][$dir/result.tour]"

SLICE=10:00 WARNING=90 check "SLICE and WARNING" finish 0 0
expect "[--time=10:00]"
expect "@90]"

name="too many parts"
if EVENTS=finish STATUS=0 submit 5 || grep -qE '^(pcbnb|sbatch)' "$CALLS" || ! grep -q MaxArraySize "$scratch/output"; then
    fail "expected a refusal before the split"
fi

[ "$failures" = 0 ] || exit 1
echo "the Slurm example passed"
