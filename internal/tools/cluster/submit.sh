#!/bin/sh
# Submits a Slurm job array whose tasks each compute one shard into the cache, and a job
# that assembles the results once they have all ended, however they ended.
# `make cluster` runs it; docs/long-runs.md lists its variables.
set -euf

note() { printf '%s\n' "$@" >&2; }

command -v sbatch >/dev/null || { note "make cluster needs Slurm's sbatch on the PATH"; exit 1; }
shards=${SHARDS:-20}
case $shards in
0* | *[!0-9]* | ???????*) note "SHARDS must be a whole number from 1 to 999999, not '$shards'"; exit 2 ;;
esac
out=${OUT:-.}
[ "${SCALE:-}" != quick ] || out=${OUT:-quick}

# GNU time reads a format such as "%E real" from a variable of the same name.
case ${TIME:-} in
*%*) note "TIME holds a format for GNU time, so it is not used; for a limit add TIME=2:00:00"; TIME= ;;
esac

# An array's indices must stay below MaxArraySize, and max_array_tasks may limit their number.
config=$(scontrol show config 2>/dev/null) || config=
size=$(printf '%s\n' "$config" | sed -n 's/^MaxArraySize *= *\([0-9][0-9]*\).*/\1/p')
tasks=$(printf '%s\n' "$config" | sed -n 's/^SchedulerParameters.*max_array_tasks=\([0-9][0-9]*\).*/\1/p')
for most in ${size:+$((size - 1))} $tasks; do
	if [ "$most" -lt 1 ]; then
		note "this Slurm allows no job arrays (MaxArraySize); see Shards in docs/long-runs.md"
		exit 1
	elif [ "$shards" -gt "$most" ]; then
		note "SHARDS=$shards is above this Slurm's limit for an array, so $most shards share the same work"
		shards=$most
	fi
done

# shellcheck disable=SC2086 # TARGETS is a list of words
set -- run ${TARGETS:-all} --out "$out" ${CACHE:+--cache "$CACHE"} ${SCALE:+--scale "$SCALE"} \
	${SET:+--set "$SET"} ${SEED:+--seed "$SEED"} ${REPS:+--reps "$REPS"} ${FORCE:+--force}
bin/fpflow "$@" --dry-run >/dev/null

# A copy of the program, so that rebuilding it cannot change the jobs still in the queue.
mkdir -p "$out/.fpflow"
work=$(mktemp -d "$out/.fpflow/cluster.XXXXXX")
work=$(cd "$work" && pwd)
cp bin/fpflow "$work/fpflow"
set -- "$work/fpflow" "$@"

# In --output, Slurm reads % as the start of a pattern, and drops a backslash.
logs=$(printf '%s\n' "$work" | sed 's/%/%%/g')
case $work in
*\\*) rm -r "$work"; note "Slurm cannot write logs to a path with a backslash; choose another OUT"; exit 2 ;;
esac

submit() {
	sbatch --parsable --cpus-per-task="${CPUS:-1}" ${PARTITION:+--partition="$PARTITION"} \
		${ACCOUNT:+--account="$ACCOUNT"} ${TIME:+--time="$TIME"} "$@"
}
job=internal/tools/cluster/job.sh
if ! array=$(submit --job-name=fpflow-shard --array="1-$shards" --output="$logs/shard-%a.log" "$job" "$shards" "$@"); then
	rm -r "$work"
	note "Slurm refused the array of $shards shards, and nothing is queued." \
		"If it is too large for MaxArraySize or for your limit on jobs, give fewer SHARDS."
	exit 1
fi
array=${array%%;*}
if ! assembly=$(submit --job-name=fpflow-assemble --dependency="afterany:$array" --output="$logs/assemble.log" "$job" 0 "$@"); then
	note "Slurm refused the job that assembles the results."
	if scancel "$array"; then
		note "So job array $array is cancelled. Whatever it finished stays in the cache."
	else
		note "Job array $array is still queued; to end it, run: scancel $array"
	fi
	exit 1
fi
echo "job array $array computes $shards shards; job ${assembly%%;*} then assembles them in $out"
echo "logs: $work"
