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
cmake -S consumers -B cmake -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build cmake >/dev/null
LD_LIBRARY_PATH= cmake/redshift
LD_LIBRARY_PATH= cmake/force
echo '#include <gsf/quad.h>' | c++ -x c++ -Wall -Werror -fsyntax-only $(pkg-config --cflags gsf) -

# Blocks marked c, python or console are run. A console block's "$ " lines are commands, and
# each of its other lines, up to a "...", must begin a line of their output.
mkdir snippets
cd snippets
awk '/^```/ { file = $0 ~ /^```(c|python|console)$/ ? ++count "." substr($0, 4) : ""; next }
     file { print >file }' "$source_tree/README.md" "$source_tree"/docs/*.md
for snippet in *.c; do
    cc -std=c11 -Wall -Wextra -Werror "$snippet" $(pkg-config --cflags --libs gsf)
    ./a.out >/dev/null || fail "$(cat "$snippet")"
done
for snippet in *.python; do
    "$python" -W 'error:the relative error' "$snippet" >/dev/null || fail "$(cat "$snippet")"
done
for snippet in *.console; do
    sed -n 's/^\$ //p' "$snippet" | sh -e >output 2>&1 || fail "$(cat "$snippet" output)"
    sed '/^\$ /d; s/\.\.\..*//; /^$/d' "$snippet" | while IFS= read -r line; do
        cut -c "1-${#line}" output | grep -qxF -e "$line" || fail "no '$line' in: $(cat output)"
    done
done
echo "The consumers and $(ls [0-9]* | wc -l) snippets pass."
