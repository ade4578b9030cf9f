/* The table reader of gsf-calc sweep. */
#define _POSIX_C_SOURCE 200809L
#include "support.h"
#include "sweep/decode.h"
#include "sweep/table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* Each row as "line:a,p,e,x,label;" or "line:problem;", or else the table's problem. */
static const char *digest(const char *bytes, size_t length, const char *names, bool lines)
{
    static text out;
    text_free(&out);
    table t;
    table_row row;
    if (table_open(&t, bytes, length, &(table_hints){.names = names}, &out))
        while (table_next(&t, &row)) {
            ck_assert(is_utf8(row.label) && is_utf8(row.problem));
            if (lines)
                text_format(&out, "%d:", row.line);
            for (int i = 0; i < ELEMENTS && !*row.problem; i++)
                text_format(&out, "%g,", strtod(row.element[i], NULL));
            text_format(&out, "%s;", *row.problem ? row.problem : row.label);
        }
    table_close(&t);
    return out.data;
}

#define BYTES(literal)                                                                             \
    {                                                                                              \
        literal, sizeof(literal) - 1                                                               \
    }

static const struct {
    const char *bytes;
    size_t length;
} spellings[] = {
    BYTES("a,p\n0.9,6.5\n-0.001,1000\n"),
    BYTES("\xef\xbb\xbf"
          "a,p\r\n0.9,6.5\r\n-0.001,1000"),
    BYTES("a,p\r0.9,6.5\r-0.001,1000\r"),
    BYTES("P\tA\n6.5\t0.9\n1000\t-1e-3\n"),
    BYTES("p\t\ta\n6.5 \t 0.9\n1000\t\t-1e-3\n"),
    BYTES("   a      p\n  .9    6.5\n -1d-3  1.0D+03\n"),
    BYTES("sep=;\nSpin;p (M)\n0,9;6,500\n-0,001;1000\n"),
    BYTES("\"a\",\"p\"\n\"0,9\",\"6,5\"\n\"\xe2\x88\x92"
          "0,001\",\" 1000\xc2\xa0\"\n"),
    BYTES("Orbits by a and p, run 2\n\n,,\na , p,\n0.9, 6.5 ,\n,,\n-0.001,1000,\n\n"),
    BYTES("# a is the spin, and p the size\n# a p\n0.9 6.5  # first\n% skipped\n-0.001 1000\n"),
    BYTES(
        "note,a/M,r0\n\"two\nlines, \"\"quoted\"\"\",0.9,6.5\nnote,a/M,r0\ncaf\xe9,-0.001,1000\n"),
    BYTES("\ta\tp\n0\t0.9\t6.5\n1\t-0.001\t1000.0\n"),
    BYTES(",a,p\n0,0.9,6.5\n1,-0.001,1000.0\n"),
    BYTES("# columns: a p\n9.0e-01 6.5e+00\n-1.0e-03 1.0e+03\n"),
    BYTES("# Columns: a, p\n0.9,6.5\n-0.001,1000\n"),
    BYTES("# a p\n9.0e-01,6.5e+00\n-1.0e-03,1.0e+03\n"),
    BYTES("a0,p0\nnp.float64(0.9),6.5\n-0.001,np.float64(1000.0)\n"),
    BYTES("(* Created with the Wolfram Language *)\n{{\"a\", \"p\"}, {9/10,\n 6.5`20.}, {-1.*^-3, "
          "10\\\n00}}\n"),
    BYTES("{a, p}\n{0.9``12, 13/2}\n{-1/1000, 1.`16*^3}\n"),
    BYTES("a,r0,E,L\n0.9,6.5,0.93,2.9\n-0.001,1000,0.9995,31.7\n"),
    BYTES("a,p,flux,eccdot\n0.9,6.5,1,1\n-0.001,1000,1,1\n"),
    BYTES("# p flux a\n6.5 1 0.9\n1000 1 -0.001\n"),
    BYTES("\xff\xfe"
          "a\0,\0p\0\n\0.\0"
          "9\0,\0"
          "6\0.\0"
          "5\0\n\0-\0.\0"
          "0\0"
          "0\0"
          "1\0,\0"
          "1\0e\0"
          "3\0"),
    BYTES("\0a\0 \0p\0\n\0.\0"
          "9\0 \0"
          "6\0.\0"
          "5\0\n\0-\0.\0"
          "0\0"
          "0\0"
          "1\0 \0"
          "1\0e\0"
          "3"),
};

START_TEST(every_spelling_gives_the_same_rows)
{
    ck_assert_str_eq(digest(spellings[_i].bytes, spellings[_i].length, NULL, false),
                     "0.9,6.5,0,0,;-0.001,1000,0,0,;");
}
END_TEST

static const char *const troubles[][2] = {
    {"p,label\n6,one\nsix,two\n7,run #3\n", "2:0,6,0,0,one;3:p = 'six' is not a decimal number"},
    {"p,label\n6,one\nsix,two\n7,run #3\n", "4:0,7,0,0,run #3;"},
    {"a,p\n,6\n", "2:the cell for a is empty"},
    {"a,p\n#N/A,6\n", "2:a = '#N/A' is not"},
    {"a,p\n0,9,6,5\n", "2:it has 4 cells but the header has 2; decimal commas"},
    {"a p e\n0.9 6\n", "2:it has 2 cells"},
    {"a;p\n0;1,000\n", "2:p = '1,000' is ambiguous"},
    {"a;p\n0,5;1.000\n", "2:p = '1.000' is ambiguous"},
    {"a,p\nnan,0x10\n", "2:a = 'nan' is not"},
    {"p,name\n6,\"open\n7,b\n", "2:a quote is not closed at the end of its cell;3:0,7,0,0,b;"},
    {"p,name\n6,caf\xe9\n", "2:label = 'caf?' is not UTF-8"},
    {"0.9,6\n0.5,7\n", "no header"},
    {"0.9,6\na,p\n0.5,7\n", "line 1 looks like an orbit"},
    {"a,p,P\n0,6,7\n", "names the column p twice"},
    {"# scan in p\n0.9 0.3 8\n", "no header"},
    {"a,p,e,inclination\n0.9,8,0.3,60\n", "no column x, but 'inclination' may stand for it"},
    {"a,p,eccentricty,x\n0.9,8,0.3,0.5\n", "--rename 'eccentricty=e'"},
    {"chi,p,e\n0.9,8,0.3\n", "no column a, but 'chi'"},
    {"a,p,E\n0,10,0.956\n", "may be the energy or the eccentricity"},
    {"a,p,E\n0,10,0.3\n", "2:0,10,0.3,0,;"},
    {"A,P,E,X\n0.9,8,0.7,0.5\n", "2:0.9,8,0.7,0.5,;"},
    {"a,p,e,x,E,Lz,Q\n0.9,8,0.3,0.5,0.95,1.6,8\n", "2:0.9,8,0.3,0.5,;"},
    {"a,p0,e0,x0\n0.9,8,0.3,0.5\n", "2:0.9,8,0.3,0.5,;"},
    {"a,p,e,Y0,xI\n0.9,8,0.3,0.49,0.5\n", "2:0.9,8,0.3,0.5,;"},
    {"a,p,p0,chi\n0.9,8,9,1\n", "2:0.9,8,0,0,;"},
    {"p,E\n10,0.7\n", "2:0,10,0.7,0,;"},
    {"a,p,e,E,L,Q\n0.9,8,0.3,0.95,1.6,8\n", "'Q' may be the Carter constant"},
    {"a,E,L,Q\n0.9,0.95,1.6,8\na,E,L,Q\n0,1,x,0\n", "2:0.9,0.95,1.6,8,;4:L = 'x' is not"},
    {"lz energy\n3.8 0.96\n", "2:0,0.96,3.8,0,;"},
    {"p,name\n6,\xed\xa0\x80\n7,\xc0\x80\n8,\xf4\x90\x80\x80\n9,\xf0\x9f\x8c\x8c\xc3\xa9\n",
     "2:label = '\?\?\?' is not UTF-8; save the table in that encoding;3:label = '\?\?' is not "
     "UTF-8; "
     "save the table in that encoding;4:label = '\?\?\?\?' is not UTF-8; save the table in that "
     "encoding;5:0,9,0,0,\xf0\x9f\x8c\x8c\xc3\xa9;"},
    {"p\n1/0\n", "2:p = '1/0' is not"},
    {"[[0.9 6.]\n [0.5 7.]]\n", "no header"},
    {"\x93NUMPY", "numpy.savetxt"},
    {"a,p\n", "no rows"},
    {"", "no header"},
    {"PK\3\4 sheet", "save the sheet as CSV"},
};

START_TEST(trouble_is_named)
{
    const char *found = digest(troubles[_i][0], strlen(troubles[_i][0]), NULL, true);
    ck_assert_msg(strstr(found, troubles[_i][1]), "'%s' does not say '%s'", found, troubles[_i][1]);
}
END_TEST

/* A name, its two values, and the element for which it is taken, if any. */
static const char *const other_columns[][4] = {
    {"cost", "0.5", "0.7", ""},
    {"included", "1", "0", ""},
    {"i", "0", "1", ""},
    {"i", "41", "42", ""},
    {"declination", "10", "20", ""},
    {"tax_incl", "0.1", "0.2", ""},
    {"cosmology", "1", "0", ""},
    {"eccentric", "yes", "no", ""},
    {"ecc_flux", "0.1", "0.2", ""},
    {"spinning", "1", "0", ""},
    {"chi", "3.2", "0.5", ""},
    {"q", "1e5", "1e6", ""},
    {"z", "0.5", "2", ""},
    {"tilt", "low", "high", ""},
    {"theta", "200", "10", ""},
    {"inclination", "0", "0", ""},
    {"Q", "-1", "2", ""},
    {"e1", "2", "3", ""},
    {"eccentricity_err", "0.1", "0.2", ""},
    {"eccentricity_dot", "0.1", "0.2", ""},
    {"i", "30", "60", "x"},
    {"i", "0.5", "1.5", "x"},
    {"inclination", "0", "1", "x"},
    {"Inclination [deg]", "10", "20", "x"},
    {"incl_rad", "0.1", "0.2", "x"},
    {"inclinaton", "10 deg", "20 deg", "x"},
    {"initial iota", "0.1", "3", "x"},
    {"cos(theta)", "0.5", "-1", "x"},
    {"cos_iota0", "1/2", "1", "x"},
    {"chi", "0.9", "-0.5", "a"},
    {"spin1", "0.9", "0", "a"},
    {"ecc_init", "0.1", "0", "e"},
};

START_TEST(whole_names_with_fitting_values_are_suspected)
{
    const char *const *column = other_columns[_i];
    char bytes[128], expected[32] = "2:0,8,0,0,;3:0,9,0,0,;";
    snprintf(bytes, sizeof bytes, "p,%s\n8,%s\n9,%s\n", column[0], column[1], column[2]);
    if (*column[3])
        snprintf(expected, sizeof expected, "it has no column %s", column[3]);
    const char *found = digest(bytes, strlen(bytes), NULL, true);
    ck_assert_msg(strstr(found, expected), "%s gives '%s'", column[0], found);
}
END_TEST

/* With no file to spare, a system that loads its converters has none. */
START_TEST(a_missing_converter_is_no_fault_of_the_table)
{
    static const char bytes[] = "\xff\xfe\0\0p\0\0\0\n\0\0\0\x36\0\0\0";
    struct rlimit before;
    text decoded = {0}, problem = {0};
    ck_assert_int_eq(getrlimit(RLIMIT_NOFILE, &before), 0);
    ck_assert_int_eq(setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, before.rlim_max}), 0);
    const bool converted = decode_table(bytes, sizeof bytes - 1, &decoded, &problem);
    const bool good_label = is_utf8("caf\xc3\xa9");
    setrlimit(RLIMIT_NOFILE, &before);
    ck_assert(converted ? strcmp(decoded.data, "p\n6") == 0
                        : strstr(problem.data, "this system cannot convert") != NULL);
    ck_assert(good_label);
    text_free(&decoded);
    text_free(&problem);
}
END_TEST

START_TEST(columns_can_be_named_from_outside)
{
    static const char *const tables[] = {"6.5 0.9\n",     "6.5,0.9\n",   "6.5, 0.9\n",
                                         "6,5;0,9\n",     "6,5\t0,9\n",  "6.5\t0.9\t1e-8\n",
                                         "6.5,0.9,1,2\n", "[[6.5 0.9]]", "{{13/2, 0.9}}"};
    ck_assert_str_eq(digest(tables[_i], strlen(tables[_i]), "p,a", true), "1:0.9,6.5,0,0,;");
}
END_TEST

/* Any bytes give rows or a reason. The sanitizers watch this too. */
START_TEST(fuzz)
{
    static const char spice[] =
        "\"\",,;;\t  \n\n\r##%.-edap09{}[]/`*^:E\0\xff\xfe\xef\xbb\xbf\xd8\xdc";
    seed(_i);
    for (int round = 0; round < 4000; round++) {
        const int sample = pick(0, COUNT(spellings) - 1);
        char bytes[1024];
        int length = (int)spellings[sample].length;
        memcpy(bytes, spellings[sample].bytes, length);
        for (int edits = pick(1, 8); edits > 0 && length > 0; edits--) {
            const int at = pick(0, length - 1), run = pick(0, 20) ? 1 : pick(1, 300);
            const bool insert = pick(0, 1) && length + run < COUNT(bytes);
            if (insert) {
                memmove(bytes + at + run, bytes + at, length - at);
                length += run;
            }
            memset(bytes + at, pick(0, 4) ? spice[pick(0, COUNT(spice) - 1)] : pick(0, 255),
                   insert ? run : 1);
            length = pick(0, 30) ? length : at;
        }
        char *exact = malloc(length + (length == 0));
        memcpy(exact, bytes, length);
        const bool answered = strlen(digest(exact, length, round % 8 ? NULL : "a,p", true)) > 0;
        free(exact);
        if (!answered)
            ck_abort_msg("round %d gave neither rows nor a reason", round);
    }
}
END_TEST

SUITE(table)
{
    TCase *quick = quick_case(suite);
    tcase_add_loop_test(quick, every_spelling_gives_the_same_rows, 0, COUNT(spellings));
    tcase_add_loop_test(quick, trouble_is_named, 0, COUNT(troubles));
    tcase_add_loop_test(quick, whole_names_with_fitting_values_are_suspected, 0,
                        COUNT(other_columns));
    tcase_add_test(quick, a_missing_converter_is_no_fault_of_the_table);
    tcase_add_loop_test(quick, columns_can_be_named_from_outside, 0, 9);
    tcase_add_loop_test(quick, fuzz, 0, 10);
}
