# Sourced by the scripts that test an installation. Installs under a scratch DESTDIR, moves that
# to its prefix as a package manager would, and enters a directory outside the source tree.
set -eu
source_tree=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
prefix=$scratch/prefix
${MAKE:-make} -s install DESTDIR="$scratch/stage" prefix="$prefix"
test ! -e "$prefix"
mv "$scratch/stage$prefix" "$prefix"
export PKG_CONFIG_PATH="$prefix/lib/pkgconfig" LD_LIBRARY_PATH="$prefix/lib" PATH="$prefix/bin:$PATH"
cd "$scratch"

fail() {
    echo "FAILED: $*" >&2
    exit 1
}
