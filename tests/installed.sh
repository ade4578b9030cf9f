# Sourced by the scripts that test an installation. Installs under a scratch DESTDIR, moves that
# to its prefix as a package manager would, and enters a directory outside the source tree.
set -eu
source_tree=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
prefix=$scratch/prefix
libdir=$prefix/${LIB:-lib64}

installation() {
    ${MAKE:-make} -s -C "$source_tree" "$@" prefix="$prefix" exec_prefix="$prefix" libdir="$libdir" \
        bindir="$prefix/bin" includedir="$prefix/include" mandir="$prefix/share/man"
}

installation install DESTDIR="$scratch/stage"
test ! -e "$prefix"
mv "$scratch/stage$prefix" "$prefix"
export PKG_CONFIG_PATH="$libdir/pkgconfig" PATH="$prefix/bin:$PATH"
export LD_LIBRARY_PATH="$libdir" DYLD_LIBRARY_PATH="$libdir"
cd "$scratch"

fail() {
    echo "FAILED: $*" >&2
    exit 1
}
