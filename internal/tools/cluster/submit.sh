#!/bin/sh
# Submits a Slurm job array whose tasks each compute one shard into the cache, and a job
# that assembles the results once they have all ended, however they ended.
# `make cluster` runs it; docs/long-runs.md lists its variables.
set -euf

command -v sbatch >/dev/null || { echo "make cluster needs Slurm's sbatch on the PATH" >&2; exit 1; }
shards=${SHARDS:-20}
case $shards in
0* | *[!0-9]*) echo "SHARDS must be a positive whole number, not '$shards'" >&2; exit 2 ;;
esac
out=${OUT:-.}
[ "${SCALE:-}" != quick ] || out=${OUT:-quick}

# A copy of the program, so that rebuilding it cannot change the jobs still in the queue.
mkdir -p "$out/.fpflow"
work=$(mktemp -d "$out/.fpflow/cluster.XXXXXX")
work=$(cd "$work" && pwd)
cp bin/fpflow "$work/fpflow"

# shellcheck disable=SC2086 # TARGETS is a list of words
set -- "$work/fpflow" run ${TARGETS:-all} --out "$out" ${CACHE:+--cache "$CACHE"} ${SCALE:+--scale "$SCALE"} \
	${SET:+--set "$SET"} ${SEED:+--seed "$SEED"} ${REPS:+--reps "$REPS"} ${FORCE:+--force}
"$@" --dry-run >/dev/null

submit() {
	sbatch --parsable --cpus-per-task="${CPUS:-1}" ${PARTITION:+--partition="$PARTITION"} \
		${ACCOUNT:+--account="$ACCOUNT"} ${TIME:+--time="$TIME"} "$@"
}
job=internal/tools/cluster/job.sh
array=$(submit --job-name=fpflow-shard --array="1-$shards" --output="$work/shard-%a.log" "$job" "$shards" "$@")
array=${array%%;*}
assembly=$(submit --job-name=fpflow-assemble --dependency="afterany:$array" --output="$work/assemble.log" "$job" 0 "$@")
echo "job array $array computes $shards shards; job ${assembly%%;*} then assembles them in $out"
echo "logs: $work"
