#!/bin/sh
# Programs outside the tree build against the installation, and link no stage that they do not use.
. tests/installed.sh

stages_of() {
    ldd "$1" | sed -n 's/^[[:space:]]*libgsf-\([a-z]*\)\.so.*/\1/p' | sort | xargs
}

for stage in core orbit harmonics radial weyl hertz metric modesum selfforce; do
    cp "$source_tree/examples/$stage.c" .
    ${CC:-cc} -std=c11 -pedantic-errors $stage.c -o $stage -Wl,--no-as-needed $(pkg-config --cflags --libs gsf-$stage)
    ./$stage >/dev/null || fail "the $stage example"
done
for stage in harmonics modesum; do
    test "$(stages_of $stage)" = "core $stage" || fail "$stage links $(stages_of $stage)"
done

# The archives serve too, and the module gsf has every stage.
${CC:-cc} selfforce.c -o static $(pkg-config --cflags gsf) -Wl,-Bstatic $(pkg-config --libs gsf) \
    -Wl,-Bdynamic $(pkg-config --static --libs gsf-core | sed 's/-lgsf-core//')
test -z "$(stages_of static)" && ./static | grep -q 'Delta U = -0.20325501' || fail "static linking"

foreign=$(nm -D --defined-only "$prefix"/lib/libgsf-*.so | awk 'NF == 3 && $3 !~ /^(gsf_|GSF_)/ { print $3 }')
test -z "$foreign" || fail "these are exported: $foreign"
gsf-calc --version >/dev/null && test -s "$prefix/share/man/man1/gsf-calc.1" || fail "gsf-calc is missing"
echo "The installation passes."
