# Sourced by the scripts that run the snippets of a manual against an installation.
#
# Blocks marked c, python or console are run. A console block's "$ " lines are commands, and
# each of its other lines, up to a "...", must begin a line of their output.

# extract_snippets SOURCE_TREE DIRECTORY
extract_snippets() {
    mkdir "$2"
    awk -v directory="$2" '
        /^```/ { file = $0 ~ /^```(c|python|console)$/ ? ++count "." substr($0, 4) : ""; next }
        file { print >(directory "/" file) }' "$1/README.md" "$1"/docs/*.md
}

# run_snippets DIRECTORY PYTHON [FILTER], where the filter is for both sides of a comparison
run_snippets() (
    cd "$1"
    for snippet in $(ls); do
        case $snippet in
        *.c)
            cc -std=c11 -Wall -Wextra -Werror "$snippet" $(pkg-config --cflags --libs gsf)
            ./a.out >/dev/null || fail "$(cat "$snippet")"
            ;;
        *.python)
            "$2" -W 'error:the relative error' "$snippet" >/dev/null || fail "$(cat "$snippet")"
            ;;
        *.console)
            sed -n 's/^\$ //p' "$snippet" | sh -e >output 2>&1 || fail "$(cat "$snippet" output)"
            sed '/^\$ /d; s/\.\.\..*//; /^$/d' "$snippet" | ${3:-cat} | while IFS= read -r line; do
                ${3:-cat} <output | cut -c "1-${#line}" | grep -qxF -e "$line" ||
                    fail "no '$line' in: $(cat output)"
            done
            ;;
        esac
    done
)
