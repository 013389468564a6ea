#!/usr/bin/env bash
# One shard for each task of a job array. All arguments go to `eccsim check`:
#   job=$(sbatch --parsable --array=1-16 shards.sbatch --suite exhaustive --max-flips 8)
#   sbatch --dependency=afterany:$job --wrap "eccsim merge eccsim-$job/shard-*.json --json result.json"
# Use afterany: a shard that finds a failure exits with 1, and the merge must still run.
#SBATCH --job-name=eccsim
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
set -euo pipefail

out=eccsim-${SLURM_ARRAY_JOB_ID:?submit this with --array=1-N}
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
exec "${ECCSIM:-eccsim}" check "$@" --time 0 --jobs "${SLURM_CPUS_PER_TASK:-1}" \
  --shard "$shard/$SLURM_ARRAY_TASK_COUNT" --json "$out/shard-$shard.json" --out "$out"
