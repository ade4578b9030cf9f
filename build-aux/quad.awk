# Derives the quadruple-precision API from the double-precision headers.
#
#   awk -v output=header -f quad.awk shared=1 HEADERS... shared=0 HEADERS...   prints gsf/quad.h
#   awk -v output=names  -f quad.awk shared=1 HEADERS... shared=0 HEADERS...   prints the renames
#                                                        under which a source compiles as quad
#
# Names in the shared headers, and enumerations, are the same in both precisions. Every other
# gsf_name becomes gsf_quad_name, and gsf__name becomes gsf__quad_name.

function quad_name(name) {
    if (name ~ /^gsf__/)
        return "gsf__quad_" substr(name, 6)
    return "gsf_quad_" substr(name, 5)
}

function renamed(text,    done, name) {
    while (match(text, /gsf_[a-z0-9_]*[a-z0-9]/)) {
        name = substr(text, RSTART, RLENGTH)
        if (!(name in common) && !(name in seen)) {
            seen[name]
            names[++name_count] = name
        }
        done = done substr(text, 1, RSTART - 1) (name in common ? name : quad_name(name))
        text = substr(text, RSTART + RLENGTH)
    }
    return done text
}

/^typedef enum/ { in_enum = 1 }

shared || in_enum {
    text = in_enum && !/^}/ ? "" : $0
    while (match(text, /gsf_[a-z0-9_]+/)) {
        common[substr(text, RSTART, RLENGTH)]
        text = substr(text, RSTART + RLENGTH)
    }
    if (/}/)
        in_enum = 0
    next
}

/^#|^extern "C"|^}$|^ *\/\*|^ \*|^$|typedef double gsf_real/ { next }

{
    sub(/ *\/\*\*<.*/, "")
    lines[++line_count] = $0
}

END {
    print "/* Generated from the double-precision headers, which document everything here. */"
    for (i = 1; i <= line_count; i++)
        lines[i] = renamed(lines[i])
    if (output == "names") {
        print "#define GSF_BUILDING_QUAD\n#include <gsf/binary128.h>"
        for (i = 1; i <= name_count; i++)
            print "#define " names[i] " " quad_name(names[i])
        exit
    }
    print "#ifndef GSF_QUAD_H\n#define GSF_QUAD_H\n\n#include <gsf/binary128.h>\n#include <gsf/gsf.h>\n"
    print "#ifdef __cplusplus\nextern \"C\" {\n#endif\n"
    for (i = 1; i <= line_count; i++)
        print lines[i]
    print "\n#ifdef __cplusplus\n}\n#endif\n\n#endif"
}
