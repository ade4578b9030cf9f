#!/bin/sh
# Fails unless every public function that returns an estimate is judged by a family of the audit,
# which must also call it. A type is an estimate if it has a member `error`, or holds an estimate.
# Usage: functions.sh DIRECTORY_OF_HEADERS
set -eu
audit=$(dirname "$0")
headers="types orbit harmonics radial weyl hertz metric modesum selfforce scalar inspiral"
wanted=$( (cd "$1" && for name in $headers; do cat "$name.h"; done && cat ./*.h) | awk '
    /^typedef struct \{/ { in_type = 1; holds = 0; next }
    in_type && /^\}/ { in_type = 0; sub(/;/, "", $2); if (holds) estimate[$2] = 1; next }
    in_type { holds = holds || $2 == "error;" || $1 in estimate; next }
    /^GSF_API/ { declaration = "" }
    /^GSF_API/, /;/ {
        declaration = declaration " " $0
        if (!/;/) next
        count = split(declaration, piece, /[(,]/)
        words = split(piece[1], word, /[ *]+/)
        name = word[words]
        for (i = 2; i <= count; i++)
            if (split(piece[i], word, " ") && word[1] in estimate) print name
    }' | sort -u)
test -n "$wanted" || { echo "No function returns an estimate."; exit 1; }
status=0
for name in $wanted; do
    grep -qw "$name" "$audit/families.c" && grep -q "$name(" "$audit"/*.c && continue
    echo "No family of the audit judges $name."
    status=1
done
exit $status
