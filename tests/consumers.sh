#!/bin/sh
# C++, Fortran and CMake programs, and the snippets of the manual, against the installation.
# Usage: tests/consumers.sh PYTHON, where that interpreter has the package gsf.
python=$1
LIB=lib
. tests/installed.sh
cp -R "$source_tree/tests/consumers" .

c++ -Wall -Wextra -Werror -pedantic consumers/redshift.cpp -o cxx $(pkg-config --cflags --libs gsf)
./cxx
gfortran -std=f2018 -Wall -Werror -ffpe-trap=invalid,zero,overflow -o fortran \
    "$(pkg-config --variable=fortran_module gsf)" consumers/force.f90 $(pkg-config --libs gsf)
./fortran
# A program that saves nothing need link no stage that does.
gfortran -std=f2018 -Wall -Werror -o small "$(pkg-config --variable=fortran_module gsf)" \
    consumers/version.f90 $(pkg-config --libs gsf-core)
test "gsf-calc $(./small)" = "$(gsf-calc --version | head -n 1 | cut -d ' ' -f 1,2)" || fail "$(./small)"

# The CMake package serves from wherever the prefix is moved. A build with clang has this directory.
mv "$prefix" moved
mkdir -p moved/include/gsf/borrowed
touch moved/include/gsf/borrowed/marker.h
configure_cmake() {
    cmake -S consumers -B cmake -DCMAKE_PREFIX_PATH="$scratch/moved" "$@" >cmake.log 2>&1
}
configure_cmake -DWANTED=nonsense && fail "CMake accepts any component"
grep -q "no component 'nonsense'" cmake.log || fail "$(cat cmake.log)"
configure_cmake -DWANTED=scalar -DCMAKE_CXX_FLAGS='-include marker.h' || fail "$(cat cmake.log)"
cmake --build cmake >/dev/null
LD_LIBRARY_PATH= cmake/redshift
LD_LIBRARY_PATH= cmake/force
test "$(PKG_CONFIG_PATH=$scratch/moved/lib/pkgconfig pkg-config --define-prefix \
    --variable=includedir gsf)" = "$scratch/moved/include" || fail "pkg-config in a moved prefix"
mv moved "$prefix"
echo '#include <gsf/quad.h>' | c++ -x c++ -Wall -Werror -fsyntax-only $(pkg-config --cflags gsf) -

. "$source_tree/tests/snippets.sh"
extract_snippets "$source_tree" snippets
run_snippets snippets "$python"
echo "The consumers and $(ls snippets/[0-9]* | wc -l) snippets pass."
