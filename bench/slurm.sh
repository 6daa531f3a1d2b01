#!/usr/bin/env bash
# Runs a sharded job on a real one-node Slurm, started here on 127.0.0.1, and compares the merged results with those of one process.
# For Debian, as root, on a machine where no other Slurm is running.
set -euo pipefail
cd "$(dirname "$0")/.."
packages=(slurmctld slurmd slurm-client munge)
dpkg -s "${packages[@]}" > /dev/null 2>&1 || { apt-get update -q && apt-get install -qy "${packages[@]}"; }

work=$(mktemp -d)
chmod 755 "$work"
trap 'kill $(jobs -p) 2> /dev/null; wait; rm -rf "$work"' EXIT
dotnet build cli -c Release -o "$work/bin" > "$work/build.log"
cd "$work"
export SOLFIT_HOME=$work/home SLURM_CONF=$work/slurm.conf
mkdir state spool

cat > slurm.conf <<CONF
ClusterName=solfit
SlurmctldHost=$(hostname -s)(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=$(nproc)
PartitionName=all Nodes=node Default=YES State=UP
CONF
mungekey --create --keyfile munge.key
munged --foreground --force --key-file munge.key --socket munge.socket --pid-file munge.pid --seed-file munge.seed > munged.log 2>&1 &
sleep 1
slurmctld -D > slurmctld.log 2>&1 &
slurmd -D -N node > slurmd.log 2>&1 &
await() {
    for _ in $(seq 180); do
        if eval "$1"; then return; fi
        sleep 1
    done
    tail ./*.log ./*.out >&2
    exit 1
}
await '[ "$(sinfo -h -o %t 2> /dev/null)" = idle ]'

cat > fit-config.json <<'JSON'
{ "fits": [
  { "name": "starts", "model": "subregular", "data": { "study": "hunt-manning-2012" }, "free": ["ws0", "wh0"], "optimizer": "multistart" },
  { "name": "replicates", "model": "nrtl", "data": { "study": "hunt-manning-2012" }, "free": ["b1", "b4"], "uncertainty": { "method": "bootstrap", "samples": 300 } },
  { "name": "plain", "model": "evans-salt", "data": { "study": "evans-2007", "where": "regressed = 1" } }
] }
JSON
bin/solfit fit --out single > /dev/null 2>&1
bin/solfit slurm --shards 4
bash solfit-slurm.sh
await '[ -z "$(squeue -h)" ]'
diff -r -x shards -x .lock single out
echo "The merged results of $(ls out/shards | wc -l) shards equal those of one process, byte for byte."
