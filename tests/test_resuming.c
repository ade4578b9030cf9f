/* Sweeps that are resumed with more time, or that an earlier release began. */
#include "shell.h"

#include <stdio.h>

/* With so little time every sum runs out. The second row has no orbit, and needs none. */
#define NO_TIME "--max-time 1e-9"
#define TABLE "printf 'p\\n10\\n2\\n12\\n14\\n' >in; "

START_TEST(more_time_completes_the_rows_that_ran_out)
{
    char command[768];
    snprintf(
        command, sizeof command,
        TABLE "sweep() { gsf-calc sweep in --format %s \"$@\" 2>>log; };"
              "sweep --output whole %s; sweep --output real " NO_TIME "; grep -q budget real &&"
              "head -c -30 real >part && chmod 640 part && ln -s part link || exit 9;"
              "sweep --output link %s; test $? = 2 && test -L link && ls -l part &&"
              "grep -v no_orbit whole >expected && grep -v no_orbit part | cmp - expected &&"
              "grep -n no_orbit part && cat log && test $(ls | wc -l) = 7",
        _i % 2 ? "json" : "csv", _i < 2 ? "" : "--max-time 1e3", _i < 2 ? "" : "--max-time 1e3");
    shell(0, command);
    assert_output("-rw-r-----");
    assert_output(_i % 2 ? "\n2:{" : "\n3:1,");
    assert_output("giving more time to 2 of them");
}
END_TEST

START_TEST(no_more_time_changes_nothing)
{
    shell(0, TABLE "for time in 2e-9 2e-9 1e-9; do gsf-calc sweep in --output out --max-time $time;"
                   "test -e before || cp out before; cmp out before || exit; done");
    assert_output("resuming out after 4 rows");
}
END_TEST

START_TEST(a_line_may_be_cut_within_its_budget)
{
    shell(0, "printf 'p\\n10\\n' >in; sweep() { gsf-calc sweep in --compute orbit \"$@\"; };"
             "sweep --max-time 12.5 >timed; sweep >whole; at=$(grep -ob ' max-time' timed);"
             "for n in $(seq 0 17); do head -c $((${at%%:*} + n)) timed >part;"
             "sweep --output part && cmp part whole || exit; done");
}
END_TEST

START_TEST(a_full_disk_loses_no_row_that_ran_out)
{
    shell(3, TABLE "gsf-calc sweep in --output out " NO_TIME "; cp out before;"
                   "(ulimit -f 1; gsf-calc sweep in --output out)");
    assert_output("cannot write out");
    shell(0, "cmp out before && test $(ls | wc -l) = 3");
}
END_TEST

static int stop_halfway(const gsf_progress *progress, void *user)
{
    (void)user;
    return progress->l >= 10;
}

START_TEST(an_unfinished_force_is_completed)
{
    gsf_options *options = test_options(1e-8);
    gsf_force *force;
    assert_ok(gsf_options_set_progress(options, stop_halfway, NULL, &error));
    assert_ok(gsf_options_set_keep_best(options, 1, &error));
    assert_status(gsf_force_create(test_orbit(0, 10, 0, 1), options, &force, &error),
                  GSF_TOLERANCE_NOT_MET);
    assert_ok(gsf_force_save(force, scratch_file("row-000001.gsf"), &error));
    gsf_force_free(force);
    shell(1, "printf 'p\\n10\\n' >in; cp row-000001.gsf before;"
             "gsf-calc sweep in --compute force --save . --output out " NO_TIME);
    shell(0, "cmp before row-000001.gsf && gsf-calc sweep in --compute force --save . --output out "
             "&& grep '\"ok\"' out && gsf-calc force --load row-000001.gsf");
}
END_TEST

/*
 * Writes `out` as release 1.0.0 began it, which knew only the column p of this table; and `whole`,
 * as it would have ended.
 */
static void begin_without_column(const char *name, const char *first, const char *second)
{
    char command[256];
    snprintf(
        command, sizeof command,
        "printf 'p,%s\\n8,%s\\n9,%s\\n' >in; cut -d, -f1 in | gsf-calc sweep - --compute orbit "
        ">whole; head -n 2 whole >out; cp out before",
        name, first, second);
    shell(0, command);
}

#define RESUME "gsf-calc sweep in --compute orbit --output out"

START_TEST(a_column_of_the_users_own_is_no_obstacle)
{
    static const char *const columns[][3] = {
        {"cost", "0.5", "0.2"}, {"included", "1", "0"}, {"i", "1", "2"}, {"q", "1e-5", "1e-4"}};
    begin_without_column(columns[_i][0], columns[_i][1], columns[_i][2]);
    shell(0, RESUME " && cmp out whole");
    assert_output(_i == 3 ? "if that gives a, the rows are of the wrong orbits" : "resuming");
}
END_TEST

START_TEST(rows_of_the_wrong_orbits_are_called_so)
{
    static const char *const columns[][3] = {
        {"e0", "0.1", "0.2"}, {"inclination", "30", "60"}, {"E,L", "0.97,3.7", "0.97,3.8"}};
    begin_without_column(columns[_i][0], columns[_i][1], columns[_i][2]);
    shell(2, RESUME);
    assert_output("of the wrong orbits");
    shell(0, "cmp out before");
}
END_TEST

/* Release 1.1.0 wrote this file. It has a time budget, a label with no apostrophe, and x from Y. */
START_TEST(the_output_of_1_1_0_is_resumed)
{
    shell(0,
          "old=$SOURCE/tests/data/sweep-1-timed.csv; cp \"$old\" out;"
          "printf 'label,p,Y\\n\"\\r=1+1\",10,0.3\\nlate,11,1\\nlast,12,1\\n' >in;"
          "gsf-calc sweep in --a 0.5 --compute flux --tol 1e-4 --output out &&"
          "head -n 2 \"$old\" >expected && head -n 2 out | cmp - expected && grep -c '\"ok\"' out");
    assert_output("giving more time to 1 of them\n3\n");
}
END_TEST

SUITE(resuming)
{
    TCase *quick = quick_case(suite);
    tcase_add_loop_test(quick, more_time_completes_the_rows_that_ran_out, 0, 4);
    tcase_add_test(quick, no_more_time_changes_nothing);
    tcase_add_test(quick, a_line_may_be_cut_within_its_budget);
    tcase_add_test(quick, a_full_disk_loses_no_row_that_ran_out);
    tcase_add_test(quick, an_unfinished_force_is_completed);
    tcase_add_loop_test(quick, a_column_of_the_users_own_is_no_obstacle, 0, 4);
    tcase_add_loop_test(quick, rows_of_the_wrong_orbits_are_called_so, 0, 3);
    tcase_add_test(quick, the_output_of_1_1_0_is_resumed);
}
