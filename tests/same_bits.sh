#!/bin/sh
# Fails unless two commands that stand for gsf-calc print the same bytes, on jobs that reach each
# kernel: static modes, both bases, every spin, windows, escalation, a nearly extremal hole.
# Usage: tests/same_bits.sh 'env GSF_KERNELS=avx2 gsf-calc' other/gsf-calc
set -eu
while read -r job; do
    first=$($1 $job 2>&1) || test $? = 1 || { echo "gsf-calc $job fails: $first" && exit 1; }
    second=$($2 $job 2>&1) || :
    test "$first" = "$second" || { echo "The kernels differ on gsf-calc $job" && exit 1; }
done <<JOBS
force --a 0.9 --p 6 --tol 1e-10
force --a 0 --p 10 --tol 1e-12 --basis spherical
force --a 0.9 --p 12 --e 0.4 --x -1 --gauge irg --tol 1e-3
force --a 0.9 --p 8 --x 0.5 --tol 1e-4 --field scalar
force --a 0.7 --p 30 --e 0.02 --x 0.3 --lmax 5
redshift --a 0.5 --p 20 --e 0.6 --x 0.6 --lmax 7 --tol 1e-3
force --a 0.9 --p 12 --e 0.7 --tol 1e-2
redshift --a 0.99 --p 5 --e 0.2 --tol 1e-3 --basis spherical
flux --a 0.9999 --p 1.6 --e 0.2 --tol 1e-2
flux --a 0.9 --p 40 --e 0.1 --x 0.2 --tol 1e-5 --field electromagnetic
flux --a 0.9 --p 100 --e 0.05 --tol 1e-15
flux --a 0.5 --resonance 2:3 --e 0.1 --x 0.8 --phase-theta 1 --lmax 3
metric --a 0.9 --p 8 --e 0.2 --r 30 --theta 1 --tol 1e-4
mode --a 0.999 --p 2 --e 0.5 --x 0.95 --l 4 --m 3 --k 1 --n 150
radial --a 0.9 --s -2 --l 5 --m 2 --omega 0.7 --r 300
waveform --a 0.9 --p 20 --e 0.2 --x 0.7 --theta 1 --t 100 --tol 1e-2
JOBS
