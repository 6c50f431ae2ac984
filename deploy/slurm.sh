#!/bin/bash
# One allocation runs a whole experiment:  sbatch --nodes=4 --cpus-per-task=32 deploy/slurm.sh experiment.yaml results/big
# When the time limit ends it, submit the same line again and it resumes. Words after the folder go to the workers.
#SBATCH --job-name=expgrid
#SBATCH --ntasks-per-node=1
#SBATCH --signal=B:TERM@60
set -eu
spec=$1 out=$2
shift 2
expgrid=${EXPGRID:-expgrid}

"$expgrid" run "$spec" --out "$out" --threads 0 --listen "${EXPGRID_LISTEN:-0.0.0.0:0}" &
coordinator=$!
srun --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" "$expgrid" worker --join "$out/join.json" --wait 10m --threads "${SLURM_CPUS_PER_TASK:-1}" "$@" &
workers=$!

# The workers go first, so that the coordinator is still there to store what they have.
# shellcheck disable=SC2317 # the trap calls it
stop() {
  scancel --signal=TERM "$SLURM_JOB_ID" || true
  wait "$workers" || true
  kill "$coordinator"
  wait "$coordinator"
}
trap stop TERM

status=0
wait "$coordinator" || status=$?
kill "$workers" 2>/dev/null || true
exit "$status"
