#!/usr/bin/env bash
# Runs an ensemble on a real, one-node Slurm cluster: one task is cancelled and submitted again, and the merged shards must
# give the numbers of a local run. The cluster lives in namespaces and a temporary folder of its own, and ends with this script.
#
# usage, as root: tests/slurm.sh PATH/TO/EpiDsl.Tool.dll
set -euo pipefail

fail() { echo "slurm.sh: $*" >&2; exit 1; }

check_machine() {
    [ $# = 1 ] && [ -f "$1" ] || fail "usage: tests/slurm.sh PATH/TO/EpiDsl.Tool.dll"
    [ "$(id -u)" = 0 ] || fail "it needs root, for its namespaces"
    for program in slurmctld slurmd sbatch munged ip; do
        command -v "$program" > /dev/null || fail "there is no $program. Install slurmctld slurmd slurm-client munge iproute2"
    done
}

isolate() {
    # The machine's own Slurm, munge and systemd keep their sockets in /run, and their settings in these variables.
    mount --no-mtab -t tmpfs tmpfs /run
    unset "${!SLURM@}" "${!SBATCH@}" "${!SQUEUE@}" "${!SCANCEL@}" "${!SINFO@}"
    export SLURM_CONF=$work/slurm.conf HOME=$work TMPDIR=$work EPIDSL_CACHE=$work/cache
    hostname localhost

    # Without a second interface, Slurm cannot resolve even 127.0.0.1.
    ip link set lo up
    ip link add veth0 type veth peer name veth1
    ip address add 127.1.0.2/32 dev veth0
    ip link set veth0 up
}

start_cluster() {
    mkdir "$work/state" "$work/spool"
    mungekey --create --keyfile="$work/munge.key"
    munged --force --socket="$work/munge.socket" --key-file="$work/munge.key" --log-file="$work/munged.log" \
        --pid-file="$work/munged.pid" --seed-file="$work/munged.seed"

    cat > "$SLURM_CONF" <<CONF
ClusterName=epidsl
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MpiDefault=none
MailProg=/bin/true
NodeName=node NodeAddr=127.0.0.1 CPUs=2
PartitionName=short Nodes=node State=UP
CONF
    slurmctld
    slurmd -N node
    wait_for "the node to come up" node_is_idle
}

node_is_idle() { [ "$(sinfo --noheader --format=%t 2> /dev/null)" = idle ]; }
queue_is_empty() { local jobs; jobs=$(squeue --noheader) && [ -z "$jobs" ]; }

wait_for() {
    for _ in $(seq 300); do
        "$2" && return
        sleep 1
    done
    fail "gave up waiting for $1"
}

expect() { grep -qF -- "$1" <<< "$2" || fail "expected $1 in: $2"; }

run_test() {
    # The names hold what a shell or Slurm would act on, if they did not stay text.
    local model="it's \$(a) model.cs" shards='shards 100%j; true' answer job
    cp "$samples/Seir.cs" "$model"
    local ensemble=(ensemble "$model" --vary beta=0.2..0.8 --vary 'gamma=lognormal(-2, 0.2)' --set I=20
        --measure 'peak(E + I)' --measure 'final(R/N)' --samples 3000 --sobol --json)
    # No partition is the default, so a job is accepted only if the user's options reach sbatch.
    local submit=("${ensemble[@]}" --slurm 4 --shard-dir "$shards" --sbatch --partition=short)

    answer=$(dotnet "$tool" "${submit[@]}" --hold)
    expect '"submitted":[1,2,3,4]' "$answer"
    job=$(sed -E 's/.*"job":"([0-9]+)".*/\1/' <<< "$answer")
    expect '"queued":[1,2,3,4],"submitted":[]' "$(dotnet "$tool" "${submit[@]}")"
    answer=$(dotnet "$tool" "${submit[@]}" --seed 2 2>&1) && fail "another ensemble was let into the folder"
    expect "Job $job is filling" "$answer"

    scancel "${job}_3"
    scontrol release "${job}_[1,2,4]"
    wait_for "three tasks" queue_is_empty
    answer=$(dotnet "$tool" merge "$shards" 2>&1) && fail "the merge passed without shard 3"
    expect 'Shard 3/4 is missing' "$answer"

    expect '"done":[1,2,4],"queued":[],"submitted":[3]' "$(dotnet "$tool" "${submit[@]}")"
    wait_for "the task that was submitted again" queue_is_empty

    dotnet "$tool" merge "$shards" --json --out merged.csv > merged.json
    dotnet "$tool" "${ensemble[@]}" --out local.csv > local.json
    cmp merged.json local.json && cmp merged.csv local.csv || fail "the merged result differs from the local one"
    echo "slurm.sh: four shards, one of them cancelled and submitted again, merged to the numbers of a local run"
}

if [ "${1:-}" = --inside ]; then
    tool=$2 samples=$3 work=$4
    trap '[ $? = 0 ] || tail -n 15 "$work"/*.log "$work"/*/*.log >&2 || true' EXIT
    cd "$work"
    isolate
    start_cluster
    run_test
else
    PATH=$PATH:/usr/sbin:/sbin
    check_machine "$@"
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    # When the first process of a PID namespace ends, so do all the others.
    unshare --net --uts --ipc --pid --mount-proc --kill-child \
        bash "$0" --inside "$(realpath "$1")" "$(realpath "$(dirname "$0")/../samples")" "$work"
fi
