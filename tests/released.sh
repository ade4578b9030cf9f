#!/bin/sh
# Takes each released commit from git, and runs what it shipped against today's build: its examples
# and link lines, its programs in other languages, its tests of gsf-calc and of Python, the snippets
# of its manual, its saved files and its ABI. No old library is built.
# Usage: tests/released.sh PYTHON, where that interpreter has pytest and today's package gsf.
python=$1
LIB=lib
. tests/installed.sh
. "$source_tree/tests/snippets.sh"
list=$source_tree/tests/releases.txt
extract_snippets "$source_tree" today

# Those of the tests listed for $commit that match a pattern.
differences() {
    awk -v commit="$commit" -v pattern="$1" '
        /^[0-9a-f]/ { own = index($0, commit) == 1 }
        own && /^  [a-z]/ && $1 ~ pattern { print $1 }' "$list"
}

# Whether a file has not changed since, and so has had its turn among today's tests.
is_current() {
    cmp -s "$1" "$source_tree/$1"
}

# Its own scripts install, compile and link. They get today's library, and the snippets come later.
check_linking() {
    printf 'install uninstall:\n\t@$(MAKE) -C "%s" $@\n' "$source_tree" >Makefile
    tests/install.sh
    sed -i '/^# Blocks marked/,$d; /snippets/d' tests/consumers.sh
    tests/consumers.sh "$python" >/dev/null
}

check_examples() {
    for example in examples/*.c; do
        cc "$example" -o example $(pkg-config --cflags --libs gsf)
        is_current "$example" || ./example >/dev/null || fail "$example of $commit"
    done
}

# These suites also resume the outputs of sweeps in its tests/data.
check_command_line() {
    mkdir -p bin/tests
    cp "$prefix/bin/gsf-calc" bin
    for name in $(differences '^[^:]*$'); do
        sed -i "/tcase_add.*, $name[,)]/d" tests/test_calc.c tests/test_sweep.c
    done
    sed -i '/^#define SUITES(X)/,/[^\\]$/c #define SUITES(X) X(calc) X(sweep)' tests/main.c
    cc -w -o suites -DBUILD_DIRECTORY="\"$PWD/bin\"" -DSOURCE_DIRECTORY="\"$PWD\"" tests/main.c \
        tests/support.c tests/shell.c tests/test_calc.c tests/test_sweep.c \
        $(pkg-config --cflags --libs gsf check)
    ./suites >log || test $? = 1
    test "$(sed -n 's/.*:[FE]:[a-z]*:\([a-z0-9_]*:[0-9]*\):.*/\1/p' log | sort)" = \
        "$(differences ':[0-9]+$' | sort)" && grep 'Checks: [1-9]' log || fail "$(cat log)"
}

# Status 1 is that of a force which had missed its tolerance.
check_saved_forces() {
    for file in $(find tests/data -name '*.gsf'); do
        gsf-calc force --load "$file" >/dev/null || test $? = 1 || fail "$file of $commit"
    done
}

check_python() {
    mkdir python
    for file in bindings/tests/*.py; do
        is_current "$file" || cp "$file" python
    done
    touch python/pytest.ini
    test -z "$(ls python | grep test_)" ||
        (cd python && differences :: | sed 's/^/--deselect=/' | xargs "$python" -m pytest -q)
}

# Text output lines up its values after the longest key, so a new key may add blanks.
squeeze_blanks() {
    tr -s ' '
}

check_snippets() {
    extract_snippets . snippets
    for snippet in snippets/*; do
        for current in ../today/*; do
            if cmp -s "$snippet" "$current"; then
                rm "$snippet"
                break
            fi
        done
    done
    run_snippets snippets "$python" squeeze_blanks
}

check_abi() {
    for baseline in abi/*.abi; do
        is_current "$baseline" && continue
        abidiff --no-added-syms --suppressions "$source_tree/tests/released.abignore" \
            "$baseline" "$source_tree/build/$baseline" >log || fail "$(cat log)"
    done
}

check_release() {
    mkdir "$commit"
    git -C "$source_tree" archive -o "$scratch/$commit.tar" "$commit"
    tar -xf "$commit.tar" -C "$commit"
    cd "$commit"
    for part in linking examples command_line saved_forces python snippets abi; do
        echo "$commit: $part"
        check_$part
    done
}

# The releases run side by side, so nothing may be left for them to build.
make -s -C "$source_tree" abi-check >log || fail "$(cat log)"
jobs=
for commit in $(grep -o '^[0-9a-f]\{7,\}' "$list"); do
    check_release >"$commit.log" 2>&1 &
    jobs="$jobs $!"
done
status=0
for job in $jobs; do
    wait "$job" || status=1
done
cat ./*.log
test $status = 0 || fail "a released program no longer works"
echo "The programs of every release pass."
