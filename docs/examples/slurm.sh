#!/bin/bash
# slurm.sh FILE PARTS DIR: splits a proof, and submits a job array for the parts and a job that merges them.
set -eu
export FILE=$1 DIR=$3
pcbnb "$FILE" --split "$2" --parts "$DIR"

parts=$(sbatch --parsable --array="1-$2" --time="${SLICE:-4:00:00}" --signal="B:TERM@${WARNING:-300}" \
    --requeue --open-mode=append --output="$DIR/%a.log" <<'JOB'
#!/bin/bash
# Slurm signals this shell before the time is up. pcbnb then saves, and the job goes back in the queue.
pcbnb "$FILE" -t "${SLURM_CPUS_PER_TASK:-1}" --checkpoint "$DIR/$SLURM_ARRAY_TASK_ID.part" &
trap 'kill -TERM $!; wait $!; exec scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"' TERM
wait $!
JOB
)

sbatch --dependency="afterany:${parts%%;*}" --output="$DIR/merge.log" \
    --wrap 'pcbnb "$FILE" --merge "$DIR" -o "$DIR/result.tour"'
