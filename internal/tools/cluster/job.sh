#!/bin/sh
# A Slurm job: the number of shards, or 0 to assemble, and then the command.
set -eu
shards=$1
shift
[ "$shards" = 0 ] || set -- "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards"
exec "$@" --jobs "${SLURM_CPUS_PER_TASK:-1}"
