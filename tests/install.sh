#!/bin/sh
# Programs outside the tree build against the installation, and link no stage that they do not use.
. tests/installed.sh
cp "$source_tree"/examples/* .

stages_of() {
    pkg-config --static --libs "$1" | tr ' ' '\n' | sed -n 's/^-lgsf-//p' | xargs
}

# Each example links with the line of the tutorial; those of the stages with their own module too.
for example in *.c; do
    name=${example%.c}
    case $name in quad_*) test -e "$prefix/include/gsf/quad.h" || continue ;; esac
    ${CC:-cc} $example -o $name $(pkg-config --cflags --libs gsf)
    pkg-config --exists gsf-$name || continue
    ${CC:-cc} -std=c11 -pedantic-errors $example -o $name $(pkg-config --cflags --libs gsf-$name)
    ./$name >/dev/null || fail "the $name example"
done
for stage in harmonics modesum; do
    test "$(stages_of gsf-$stage)" = "$stage core" || fail "$stage links $(stages_of gsf-$stage)"
done
{ stages_of gsf-scalar; ! command -v ldd >/dev/null || ldd scalar; } | grep 'hertz\|metric\|gsl' &&
    fail "the scalar force links more than it needs"
test "$(pkg-config --static --libs gsf | wc -w)" -lt 20 || fail "$(pkg-config --static --libs gsf)"

if [ "$(uname)" = Linux ]; then
    foreign=$(nm -D --defined-only "$libdir"/libgsf-*.so | awk 'NF == 3 && $3 !~ /^(gsf_|GSF_)/ { print $3 }')
    test -z "$foreign" || fail "these are exported: $foreign"
    ${CC:-cc} scalar.c -o whole -Wl,--whole-archive "$libdir"/libgsf-*.a -Wl,--no-whole-archive \
        $(pkg-config --cflags --static --libs gsf)
    ./whole >/dev/null || fail "linking the whole archives"
fi
# With a linker like GNU's, the archives go into a dynamic program as well as into a static one.
if [ -e "$libdir/libgsf_math.a" ]; then
    ${CC:-cc} selfforce.c -o mixed $(pkg-config --cflags gsf) -Wl,-Bstatic $(pkg-config --libs gsf) \
        -Wl,-Bdynamic $(pkg-config --static --libs gsf-core | sed 's/-lgsf-core//')
    ${CC:-cc} -static selfforce.c -o alone $(pkg-config --cflags --static --libs gsf)
    ./mixed >/dev/null && ./alone >/dev/null || fail "linking with -Bstatic or -static"
fi
gsf-calc --version >/dev/null && test -s "$prefix/share/man/man1/gsf-calc.1" || fail "gsf-calc is missing"

# The archives serve too.
mkdir archives
cp "$libdir"/*.a archives
${CC:-cc} inspiral.c -o static -Larchives $(pkg-config --cflags --static --libs gsf)
./inspiral >expected

installation uninstall
test -z "$(find "$prefix" ! -type d)" || fail "uninstall leaves $(find "$prefix" ! -type d)"
./static | cmp - expected || fail "static linking"
echo "The installation passes."
