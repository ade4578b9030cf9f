#!/bin/sh
# Builds outside the source tree for another platform, and runs a subset of the tests.
# Usage: tests/platforms.sh clang|aarch64|apple|narrow SOURCE_TREE DIRECTORY
set -eu
platform=$1 source_tree=$2
mkdir -p "$3"
cd "$3"
jobs=-j$(getconf _NPROCESSORS_ONLN)
export CK_EXCLUDE_TAGS=slow

# Unpacks Debian's arm64 packages here, without installing them.
unpack_arm64() {
    mkdir -p apt/lists/partial
    options="-qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User=$(id -un)
             -o Dir::State::Lists=$PWD/apt/lists -o Dir::Cache=$PWD/apt -o Dir::State::Status=/dev/null"
    apt-get $options update
    (cd apt && apt-get $options download "$@")
    for package in apt/*.deb; do dpkg-deb -x "$package" arm64; done
}

case $platform in
clang)
    "$source_tree/configure" --quiet CC=clang CFLAGS=-Ofast 2>refusal && exit 1
    grep -q 'wrong results under -Ofast' refusal
    clang -ffast-math -fsyntax-only -I"$source_tree/include" -I"$source_tree/lib" \
        "$source_tree/lib/core/job.c" 2>&1 | grep -q 'wrong results'
    "$source_tree/configure" --quiet CC=clang CFLAGS='-O2 -Werror' --enable-quad --disable-avx512
    make -s "$jobs" check
    build/gsf-calc force --a 0 --p 10 --tol 1e-11 >/dev/null
    ;;
aarch64)
    unpack_arm64 libgsl-dev check libsubunit-dev
    "$source_tree/configure" --quiet --host=aarch64-linux-gnu CFLAGS='-O1 -Werror' --enable-quad \
        CPPFLAGS="-I$PWD/arm64/usr/include" LDFLAGS="-static -L$PWD/arm64/usr/lib/aarch64-linux-gnu" \
        GSL_CFLAGS= GSL_LIBS='-lgsl -lgslcblas'
    make -s "$jobs" build/gsf-calc build/tests/check AR=aarch64-linux-gnu-ar CHECK_CFLAGS= \
        CHECK_LIBS='-lcheck_pic -lsubunit'
    make -s run-suites RUN=qemu-aarch64 CK_RUN_SUITE="${SUITES:-harmonics weyl force redshift orbit modesum}"
    qemu-aarch64 build/gsf-calc force --a 0 --p 10 --tol 1e-11 >/dev/null
    ;;
apple)
    # As on Apple silicon: no __float128, no libquadmath, and a linker that is not GNU's.
    cat >cc <<'SCRIPT'
#!/bin/sh
case "$*" in *--version-script* | *-soname* | *--as-needed* | *--wrap* | *-lquadmath*) exit 1 ;; esac
exec clang "$@"
SCRIPT
    chmod +x cc
    "$source_tree/configure" --quiet CC="$PWD/cc" CFLAGS='-O2 -Werror' --disable-avx2 \
        --libdir='${prefix}/lib64'
    grep -q 'QUAD = own' config.mk
    # The platform clang has run every suite with this compiler. These need the type or the linker.
    make -s "$jobs" check CK_RUN_SUITE="orbit harmonics radial weyl metric arcs engine redshift \
                                        force saving edges threads host calc"
    build/gsf-calc force --a 0 --p 10 --tol 1e-11 >/dev/null
    ;;
narrow)
    # No type is wider than double. The errors are larger, and the audit shows that their estimates
    # know it.
    "$source_tree/configure" --quiet CFLAGS='-O2 -Werror' --disable-quad --disable-avx512
    make -s "$jobs" check-suites build/tests/audit LIB_CFLAGS=-mlong-double-64 \
        CK_RUN_SUITE="weyl scattering hertz metric points modesum scan engine redshift force \
                      eccentric inclined scalar rates inspiral saving stopping threads sweep"
    build/tests/audit --sample 10 \
        --family flux-circular,redshift-box,redshift-rotated,field-weyl,scattering,waveform
    build/gsf-calc force --a 0 --p 10 --tol 1e-11 2>&1 | grep -q 'no quadruple precision'
    ;;
*)
    echo "No platform '$platform'." >&2
    exit 2
    ;;
esac
echo "The platform $platform passes."
