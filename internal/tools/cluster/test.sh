#!/bin/bash
# Runs `make cluster` on a Slurm of its own, on loopback, cancels one task, and compares the
# result with a single machine's. It needs Debian's slurmctld, slurmd and slurm-client.
set -euo pipefail
PATH=$PATH:/usr/sbin
for tool in slurmctld slurmd sbatch; do
	command -v $tool >/dev/null || { echo "$tool is missing: apt-get install slurmctld slurmd slurm-client" >&2; exit 1; }
done

home=$(mktemp -d)
daemons=()
finish() {
	status=$?
	[ $status = 0 ] || tail -n 20 "$home"/*.log >&2 || true
	kill "${daemons[@]}" 2>/dev/null || true
	wait
	rm -rf "$home"
	exit $status
}
trap finish EXIT

export SLURM_CONF=$home/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
StateSaveLocation=$home
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=held Nodes=localhost State=DOWN
CONF
# Slurm binds to the address of the machine's name, so that must be a loopback one.
case $(getent ahostsv4 "$(hostname)" | awk '{ print $1; exit }') in
127.*) ;;
*) echo "the name $(hostname) must resolve to a loopback address, since this Slurm has no authentication" >&2; exit 1 ;;
esac
slurmctld -D >"$home/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N localhost >"$home/slurmd.log" 2>&1 &
daemons+=($!)

await() {
	for _ in $(seq 180); do
		if "$@"; then return; fi
		sleep 1
	done
	echo "timed out waiting for $1" >&2
	exit 1
}
node_idle() { [ "$(sinfo -h -o %t 2>/dev/null)" = idle ]; }
queue_empty() { jobs=$(squeue -h) && [ -z "$jobs" ]; }
await node_idle

# The partition is down at first, so that the task is cancelled before it has computed anything.
out="$home/on the cluster"
submitted=$(make --no-print-directory cluster TARGETS="fig1 fig3" SCALE=quick REPS=4 SET="lambda=0.1 dt=0.002" SHARDS=4 OUT="$out" PARTITION=held ACCOUNT=lab TIME=7)
echo "$submitted"
array=$(awk '/^job array/ { print $3 }' <<<"$submitted")
[ "$(squeue -h -o '%P %a %l' | sort -u)" = "held lab 7:00" ]
scancel "${array}_2"
scontrol update PartitionName=held State=UP
await queue_empty

grep 'jobs computed' "$out"/.fpflow/cluster.*/assemble.log
grep -Eq '^fig3, .*: [1-9][0-9]* jobs computed and [1-9][0-9]* from the cache' "$out"/.fpflow/cluster.*/assemble.log
bin/fpflow run fig1 fig3 --scale quick --reps 4 --set lambda=0.1 --set dt=0.002 --out "$home/alone" >/dev/null 2>&1
diff -r -x .fpflow -x run.json "$home/alone" "$out"
echo "ok: with one task cancelled, the cluster's results equal a single machine's"
