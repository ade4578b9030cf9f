#!/bin/sh
# A sweep on two local ranks gives the rows of one process. Needs a build with --with-mpi.
set -eu
calc=$PWD/build/gsf-calc
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Shared memory and the loopback interface alone.
two_ranks() {
    mpirun --allow-run-as-root --oversubscribe --host localhost:2 -n 2 --mca pml ob1 \
        --mca btl self,vader --mca oob_tcp_if_include lo "$calc" sweep "$@" 2>log
}

expect() {
    expected=$1
    shift
    status=0
    "$@" || status=$?
    test $status = "$expected" || { cat log; echo "FAILED: $* ended with $status"; exit 1; }
}

{ echo a,p; seq -f 0.9,%g 3 13; echo 0,2; echo 0,10; } >table
expect 2 "$calc" sweep table --output one 2>log
expect 2 two_ranks table --output two
cmp one two
head -c 1000 one >resumed
expect 2 two_ranks table --output resumed
cmp one resumed
expect 2 two_ranks table --output two --tol 1e-6
grep -q 'cannot resume' log
expect 3 two_ranks table --output /dev/full
expect 0 two_ranks table --shard 1/2 >half
"$calc" sweep table --shard 1/2 | cmp - half

# Uneven rows come out as from one process, also if a rank is killed and the sweep resumed.
{ echo p,e; for p in 8 9 10 11 12 13; do echo $p,0.6; seq -f "%g,0" ${p}0 ${p}4; done; } >uneven
flags="uneven --compute flux --tol 1e-9 --threads 1 --output"
expect 0 "$calc" sweep $flags whole
expect 0 two_ranks $flags shared
cmp whole shared
two_ranks $flags killed &
until [ "$(cat killed 2>/dev/null | wc -l)" -ge 3 ]; do sleep 0.02; done
kill -KILL "$(pgrep -n -x -P "$(pgrep -x -P $! mpirun)" gsf-calc)"
wait $! && { echo "FAILED: a killed rank went unnoticed"; exit 1; }
test "$(wc -l <killed)" -lt "$(wc -l <whole)"
expect 0 two_ranks $flags killed
cmp whole killed
echo "The MPI sweep passes."
