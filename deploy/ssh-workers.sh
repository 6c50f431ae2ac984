#!/bin/sh
# Starts a worker on each machine:  deploy/ssh-workers.sh results/big/join.json lab1 lab2 me@lab3
# EXPGRID is the tool's path there, WORKER_FLAGS adds to its command line, and SSH replaces the ssh command.
# The workers outlive this script, end with the experiment, and log to ~/.expgrid/worker.*/log.
set -eu
[ $# -ge 2 ] || { echo "usage: $0 JOIN_FILE HOST..." >&2; exit 2; }
join=$1
shift

status=0
for host in "$@"; do
  # The join file travels on standard input, so its key never shows in a list of processes.
  ${SSH:-ssh} -o BatchMode=yes -- "$host" "sh -c '
    set -e; umask 077; mkdir -p ~/.expgrid
    folder=\$(mktemp -d ~/.expgrid/worker.XXXXXX); cat >\"\$folder/join.json\"
    command -v ${EXPGRID:-expgrid} >/dev/null || { echo \"expgrid is not installed; set EXPGRID\" >&2; exit 1; }
    (trap \"\" HUP; nice ${EXPGRID:-expgrid} worker --join \"\$folder/join.json\" ${WORKER_FLAGS:-} || true
     rm \"\$folder/join.json\") >\"\$folder/log\" 2>&1 </dev/null &
    echo \"started, logging to \$folder/log\"'" <"$join" || { echo "$host: no worker was started" >&2; status=1; }
done
exit $status
