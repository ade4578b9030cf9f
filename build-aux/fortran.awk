# Derives the Fortran module from the headers: awk -f fortran.awk HEADERS...
#
# A handle is a type(c_ptr). A pointer that follows a count or an lmax is an array. A function that
# takes a path is generic, and for a Fortran string it is that of lib/core/fortran.h.

function trimmed(text) {
    gsub(/^ +| +$/, "", text)
    return text
}

function fortran_type(type) {
    if (type in plain)
        return plain[type]
    return type in callback ? "type(c_funptr)" : "type(" type ")"
}

# Splits a C declarator into the globals type, name, stars, constant and bounds.
function parse(text,    words, count, extent) {
    bounds = ""
    while (match(text, /\[[0-9]+\]/)) {
        extent = substr(text, RSTART + 1, RLENGTH - 2)
        bounds = (extent == 4 ? "0:3" : extent) (bounds ? ", " : "") bounds
        text = substr(text, 1, RSTART - 1) substr(text, RSTART + RLENGTH)
    }
    if (sub(/\(\*/, "", text) && sub(/\)/, "", text))
        bounds = bounds ", *"
    constant = sub(/const /, "", text)
    stars = gsub(/\*/, " ", text)
    count = split(text, words, " ")
    type = words[count - 1]
    name = words[count]
}

function argument(text,    attributes) {
    parse(text)
    if (type == "void" || (type in handle && stars == 1))
        return "type(c_ptr), value :: " name
    if (type in handle)
        return "type(c_ptr), intent(out) :: " name
    if (!stars && !bounds) {
        counted = counted || name ~ /count$|^lmax$/
        return fortran_type(type) ", value :: " name
    }
    if (!bounds && (type == "char" || (counted && type != "gsf_error")))
        bounds = "*"
    attributes = constant ? "in" : type == "gsf_error" ? "inout" : "out"
    attributes = ", intent(" attributes ")" (name ~ /^(error|start|lmax|known)$/ ? ", optional" : "")
    return fortran_type(type) attributes " :: " name (bounds ? "(" bounds ")" : "")
}

function signature(text,    open, list, count, i, names, body) {
    open = index(text, "(")
    count = split(substr(text, open + 1, length(text) - open - 1), list, ",")
    counted = 0
    for (i = 1; i <= count && list[i] != "void"; i++) {
        body = body "      " argument(list[i]) "\n"
        names = names (i > 1 ? (i % 6 == 1 ? ", &\n        " : ", ") : "") name
    }
    parse(substr(text, 1, open - 1))
    kind = type == "void" && !stars ? "subroutine" : "function"
    if (kind == "function")
        body = body "      " (stars ? "type(c_ptr)" : fortran_type(type)) " :: " name "\n"
    return "    " kind " " name "(" names ") bind(c)\n      import\n" body "    end " kind "\n"
}

# The generic interface of the function `name`, from its interface for an array that ends in NUL.
function with_strings(for_arrays,    for_strings) {
    for_strings = for_arrays
    gsub(name, name "_string", for_strings)
    sub(/ bind\(c\)/, "", for_strings)
    gsub(/, value ::/, ", intent(in) ::", for_strings)
    sub(/character\(kind=c_char\)/, "character(*)", for_strings)
    sub(/path\(\*\)/, "path", for_strings)
    return "\n  interface " name "\n" for_arrays for_strings "  end interface\n"
}

function declare(text,    tag, members, count, i) {
    if (sub(/^GSF_API /, "", text)) {
        if (text ~ /char \*path/)
            generics = generics with_strings(signature(text))
        else
            procedures = procedures signature(text)
    } else if (match(text, /\(\*gsf_[a-z_]+\)/)) {
        tag = substr(text, RSTART + 2, RLENGTH - 3)
        callbacks = callbacks signature("int " tag substr(text, RSTART + RLENGTH))
        callback[tag]
    } else if (match(text, /\{.*\}/)) {
        tag = trimmed(substr(text, RSTART + RLENGTH))
        count = split(substr(text, RSTART + 1, RLENGTH - 2), members, text ~ /^typedef enum/ ? "," : ";")
        if (text ~ /^typedef enum/) {
            plain[tag] = plain["int"]
            for (i = 1; i <= count; i++)
                print "  integer(c_int), parameter :: " trimmed(members[i])
            return
        }
        print "  type, bind(c) :: " tag
        for (i = 1; i < count; i++) {
            parse(members[i])
            print "    " fortran_type(type) " :: " name (bounds ? "(" bounds ")" : "")
        }
        print "  end type"
    } else if (text ~ /^typedef struct/) {
        parse(text)
        handle[name]
    }
}

BEGIN {
    plain["double"] = plain["gsf_real"] = "real(c_double)"
    plain["int"] = "integer(c_int)"
    plain["size_t"] = "integer(c_size_t)"
    plain["char"] = "character(kind=c_char)"
    print "! libgsf for Fortran 2018. Generated from the C headers, which document everything here."
    print "! Handles are type(c_ptr). Tensor indices run from 0 to 3, in the reverse of C's order."
    print "module gsf\n  use, intrinsic :: iso_c_binding\n  implicit none\n"
}

/^#define GSF_[A-Z_]* [0-9]+$/ { print "  integer(c_int), parameter :: " $2 " = " $3 }
/^#define GSF_[A-Z_]* [0-9]+\./ { print "  real(c_double), parameter :: " $2 " = " $3 "_c_double" }
/^#|^extern "C"|^}$|^ *\/\*|^ *\*/ { next }

{
    sub(/\/\*\*<.*/, "")
    pending = pending " " $0
    depth += gsub(/\{/, "{") - gsub(/\}/, "}")
    if (!depth && sub(/; *$/, "", pending)) {
        gsub(/ +/, " ", pending)
        declare(trimmed(pending))
        pending = ""
    }
}

END {
    printf "\n  abstract interface\n%s  end interface\n", callbacks
    printf "\n  interface\n%s  end interface\n%s", procedures, generics
    print "\ncontains\n\n  ! The message of an error as a string."
    print "  function gsf_message(error) result(text)"
    print "    type(gsf_error), intent(in) :: error\n    character(:), allocatable :: text"
    print "    text = transfer(error%message, repeat(' ', size(error%message)))"
    print "    text = text(:index(text, c_null_char) - 1)\n  end function"
    print "\n  ! What gsf_version() or gsf_status_name() points to, as a string."
    print "  function gsf_string(address) result(text)"
    print "    type(c_ptr), intent(in) :: address\n    character(:), allocatable :: text"
    print "    character(kind=c_char), pointer :: letters(:)\n    text = ''"
    print "    do\n      call c_f_pointer(address, letters, [len(text) + 1])"
    print "      if (letters(size(letters)) == c_null_char) exit"
    print "      text = text // letters(size(letters))\n    end do\n  end function\n\nend module"
}
