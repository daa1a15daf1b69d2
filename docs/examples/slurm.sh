#!/bin/bash
# slurm.sh FILE PARTS DIR: splits a proof, and submits a job array for the parts and a job that merges them.
set -euo pipefail
export FILE=$1 DIR=$3

# An index must be below MaxArraySize, and the parts count from 1.
size=$(scontrol show config | awk '$1 == "MaxArraySize" { print $3 }')
if [ "$2" -ge "$size" ]; then
    echo "slurm.sh: too many parts: $2 is not below Slurm's MaxArraySize, $size" >&2
    exit 2
fi
pcbnb "$FILE" --split "$2" --parts "$DIR"

parts=$(sbatch --parsable --array="1-$2" --time="${SLICE:-4:00:00}" --signal="B:USR1@${WARNING:-300}" \
    --requeue --open-mode=append --output="$DIR/%a.log" <<'JOB'
#!/bin/bash
# USR1 warns that the time is nearly up, and TERM comes from scancel. Either makes pcbnb save and stop.
part=$DIR/$SLURM_ARRAY_TASK_ID warned='' cancelled=''
trap 'warned=1; kill $! 2>/dev/null' USR1
trap 'cancelled=1; kill $! 2>/dev/null' TERM
pcbnb "$FILE" -t "${SLURM_CPUS_PER_TASK:-1}" --checkpoint "$part.part" >"$part.out" &
while kill -0 $! 2>/dev/null; do wait $!; done # Each signal cuts a wait short.
wait $!
status=$?

# 143 is a stop with a good save. The part may have finished all the same.
if [[ $status = 143 && $warned && ! $cancelled ]]; then
    grep -q '^status *part_done' "$part.out" && exit 0
    exec scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit $status
JOB
)

# shellcheck disable=SC2016 # The job expands these.
sbatch --dependency="afterany:${parts%%;*}" --output="$DIR/merge.log" \
    --wrap 'pcbnb "$FILE" --merge "$DIR" -o "$DIR/result.tour"'
