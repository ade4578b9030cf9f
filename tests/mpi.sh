#!/bin/sh
# A sweep or a model on two local ranks is that of one process. Needs a build with --with-mpi.
set -eu
calc=$PWD/build/gsf-calc
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Shared memory and the loopback interface alone.
launch() {
    mpirun --allow-run-as-root --oversubscribe --host localhost:2 -n 2 --mca pml ob1 \
        --mca btl self,vader --mca oob_tcp_if_include lo "$@" 2>log
}

two_ranks() {
    launch "$calc" sweep "$@"
}

# In these flags $rank is that of each.
own_flags() {
    launch sh -c "rank=\$OMPI_COMM_WORLD_RANK; exec '$calc' sweep $1"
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

# Ranks with different tables or flags are sweeps of their own, and no difference loses a row.
{ echo a,p; seq -f 0.9,%g 5 11; } >table0
{ echo a,p; seq -f 0.5,%g 8 10; } >table1
for flags in 'table0 --shard $rank/2' 'table$rank' 'table0 --tol 1e-$((4 + rank))' \
    'table0 --e 0.0$rank --compute orbit'; do
    rm -f part0 part1
    expect 0 own_flags "$flags --output part\$rank"
    for rank in 0 1; do
        eval "'$calc' sweep $flags" | cmp - part$rank
    done
done
expect 2 own_flags 'table0 --shard $rank/2 --output both'
grep -q 'another sweep is writing\|cannot resume' log
expect 0 own_flags 'table0 --threads $((1 + rank)) --output together'
"$calc" sweep table0 | cmp - together

# Rows that ran out of time are completed in their places.
expect 3 two_ranks table0 --max-time 1e-9 --output late
expect 0 two_ranks table0 --output late
cmp together late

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

# A model on two ranks is that of one process, also if it is resumed.
box="model --a 0.5:0.6 --p 10:12 --tol 1e-5 --amplitudes 1e-2 --threads 1 --save"
expect 0 "$calc" $box alone.model >summary
expect 0 launch "$calc" $box shared.model >summary
cmp alone.model shared.model
(ulimit -f 40; "$calc" $box cut.model >summary 2>log) && { echo "FAILED: no limit was met"; exit 1; }
expect 0 launch "$calc" $box cut.model >summary
cmp alone.model cut.model
expect 2 launch "$calc" model --p 2:3 --save none.model
echo "The MPI sweep and model pass."
