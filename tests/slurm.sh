#!/usr/bin/env bash
# Tries docs/examples/shards.sbatch on a one-node Slurm of its own, on loopback. Run it as root.
source "$(dirname "$0")/cli/lib.sh"

start_slurm() {
  mkdir state spool
  chmod 755 .
  head -c 1024 /dev/urandom >munge.key
  chmod 400 munge.key
  cat >slurm.conf <<END
ClusterName=eccsim
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$PWD/munge.socket
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
MpiDefault=none
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc)
PartitionName=all Nodes=localhost Default=YES
END
  export SLURM_CONF=$PWD/slurm.conf
  trap 'jobs -p | xargs kill; wait' EXIT
  munged --foreground --force --key-file="$PWD/munge.key" --socket="$PWD/munge.socket" \
    --pid-file="$PWD/munge.pid" --seed-file="$PWD/munge.seed" 2>munge.log &
  sleep 1
  slurmctld -D 2>slurmctld.log &
  slurmd -D -N localhost 2>slurmd.log &
  for _ in {1..60}; do
    [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]] && return
    sleep 1
  done
  fail "Slurm did not come up: $(tail ./*.log)"
}

test_job_array() {
  start_slurm
  local job
  job=$(ECCSIM=$eccsim sbatch --parsable --array=1-3 "$root/docs/examples/shards.sbatch" \
    --core polar --suite exhaustive --max-flips 6)
  exits 0 timeout 300 sbatch --wait --dependency="afterany:$job" \
    --wrap "$(printf %q "$eccsim") merge eccsim-$job/shard-*.json --json result.json"
  holds result.json '.verdict == "pass" and .suites[0].frames == 83278001'
}

"$root/cmake/setup.sh" slurm && run_tests "$@"
