#!/bin/sh
# Runs every suite on the kernels that `make check` has not used. A processor without AVX-512 also
# runs them on eight lanes with FMA, which must give the bits of AVX2; `eight` asks for that alone.
# Usage, after make check: tests/kernels.sh [eight]
set -eu
cd "$(dirname "$0")/.."
kernels=$(build/gsf-calc --version | sed -n 's/^kernels: //p')
available=${kernels#*available: }
available=${available%)}
if [ $# = 0 ]; then
    for set in $available; do
        [ "$set" != "${kernels%% *}" ] || continue
        echo "The kernels $set:"
        GSF_KERNELS=$set make -s run-suites
    done
    case $available in *avx512*) exit ;; *avx2*) ;; *) exit ;; esac
fi
echo "Eight lanes with FMA:"
make -s -j"$(getconf _NPROCESSORS_ONLN)" check-suites BUILD=build/eight AVX2=no AVX512=no \
    BASELINE_FLAGS='-DGSF_BASELINE_LANES=8 -mavx2 $(FMA_FLAGS)'
tests/same_bits.sh 'env GSF_KERNELS=avx2 build/gsf-calc' build/eight/gsf-calc
