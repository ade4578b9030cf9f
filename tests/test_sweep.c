/* gsf-calc sweep. */
#include "shell.h"

#include <stdio.h>

/* Writes the table `in`, and `whole`, its output in one go. Row 3 is inside the light ring. */
static void prepare(const char *flags)
{
    char command[512];
    snprintf(command, sizeof command,
             "{ echo label,a,p; echo '=1+1,0.9,6'; echo '\"b, \"\"c\"\"\",0,10'; echo bad,0,2; seq "
             "-f 'more,0.5,%%g' 7 18; } >in;"
             "gsf-calc sweep in --output whole %s",
             flags);
    shell(2, command);
    assert_output("in, line 4: p = 2 is not outside the light ring");
}

START_TEST(rows_carry_their_settings_errors_and_status)
{
    prepare("");
    shell(0, "cat whole");
    assert_output("format,settings,row,label,a,p,e,x,status,delta_u,delta_u_err,z1,z1_err,huu,huu_"
                  "err,lmax,message,version\n");
    assert_relative(number_after("phase=0\",1,\"'=1+1\",0.9,6,0,1,\"ok\","), -0.2032550190336143,
                    1e-8);
    assert_output(",2,\"b, \"\"c\"\"\",0,10,0,1,\"ok\",");
    assert_output(",3,\"bad\",0,2,0,1,\"no_orbit\",,,,,,,,\"line 4: p = 2");
    assert_output(",15,\"more\",0.5,18,0,1,\"ok\",");
    shell(2, "gsf-calc sweep - --format json --compute flux <in");
    assert_output("{\"format\": 1, \"settings\": \"compute=flux tol=1e-08 ");
    assert_output("\"label\": \"=1+1\", \"a\": 0.9, \"p\": 6, \"e\": 0, \"x\": 1, \"status\": "
                  "\"ok\", \"edot_inf\": 0.00056586");
    assert_output("\"version\": \"" GSF_VERSION "\"}\n");
}
END_TEST

START_TEST(every_command_fills_its_columns)
{
    shell(0, "for c in orbit flux redshift force invariants rates 'flux --field scalar' 'force "
             "--field scalar'; do"
             "  printf 'p\\n20\\n' | gsf-calc sweep - --a 0.5 --compute $c --tol 1e-4 --format "
             "json || exit; done >out;"
             "test $(wc -l <out) = 8 && ! sed 's/\"lmax\": null//' out | grep null");
    shell(
        0,
        "printf 'p,x\\n20,0.5\\n' | gsf-calc sweep - --compute inclined-force --tol 1e-3 "
        "--phase-theta 1 --format json >out; printf 'p,e\\n20,0.05\\n' | gsf-calc sweep - "
        "--compute eccentric-invariants --tol 1e-3 --format json >>out; cat out; ! grep null out");
    assert_output("phase-theta=1");
    assert_output("\"qdot\"");
    assert_output("\"delta_psi_eccentric\"");
}
END_TEST

/* Wherever the file was cut, resuming gives the same bytes. */
START_TEST(it_resumes_from_any_cut)
{
    const char *flags = _i ? "--compute orbit --format json" : "--compute orbit";
    char command[512];
    prepare(flags);
    snprintf(command, sizeof command,
             "for n in 0 1 $(seq 20 211 $(wc -c <whole)) $(head -n 3 whole | wc -c) $(($(wc -c "
             "<whole) - 1)) $(wc -c <whole); do"
             "  head -c $n whole >part; gsf-calc sweep in --output part %s 2>log; test $? = 2 && "
             "cmp part whole || exit 1; done",
             flags);
    shell(0, command);
}
END_TEST

START_TEST(it_resumes_after_kill_9)
{
    prepare("--tol 1e-11");
    shell(0, "touch part; gsf-calc sweep in --output part --tol 1e-11 & "
             "until test $(wc -l <part) -ge 3; do sleep 0.002; done; kill -9 $!; wait;"
             "gsf-calc sweep in --output part --tol 1e-11; cmp part whole");
    assert_output("resuming part after");
}
END_TEST

START_TEST(it_resumes_after_a_full_disk)
{
    prepare("");
    shell(3, "ulimit -f 3; gsf-calc sweep in --output part");
    assert_output("run the same command again");
    shell(0, "gsf-calc sweep in --output part; cmp part whole");
    shell(3, "gsf-calc sweep in --output /dev/full");
    assert_output("No space left");
}
END_TEST

START_TEST(it_refuses_to_resume_anything_else)
{
    static const char *const changes[] = {"gsf-calc sweep in --tol 1e-9",
                                          "gsf-calc sweep in --gauge irg",
                                          "gsf-calc sweep in --format json",
                                          "gsf-calc sweep in --compute flux",
                                          "gsf-calc sweep in --shard 1/2",
                                          "gsf-calc sweep in --e 0.1",
                                          "sed s/0.9,6/0.9,7/ in | gsf-calc sweep -",
                                          "head -n 3 in | gsf-calc sweep -"};
    char command[256];
    prepare("");
    snprintf(command, sizeof command, "head -c -20 whole >part; cp part before; %s --output part",
             changes[_i]);
    shell(2, command);
    assert_output("cannot resume part");
    shell(0, "cmp part before");
}
END_TEST

START_TEST(it_never_damages_another_file)
{
    prepare("");
    shell(0, "cp in copy; printf notes >notes; gsf-calc sweep in --output in; gsf-calc sweep in "
             "--output notes;"
             "cmp in copy && test $(cat notes) = notes");
}
END_TEST

/* These files were written by release 1.0.0, and every later one must carry on from them. */
START_TEST(format_1_stays_readable)
{
    char command[512];
    snprintf(command, sizeof command,
             "old=$SOURCE/tests/data/sweep-1.%s; cp \"$old\" out; printf "
             "'label,a,p\\nfirst,0.9,6\\nsecond,0,2\\nthird,0,10\\n' >in;"
             "gsf-calc sweep in --output out --format %s; head -c $(wc -c <\"$old\") out | cmp - "
             "\"$old\" && tail -n 1 out",
             _i ? "jsonl" : "csv", _i ? "json" : "csv");
    shell(0, command);
    assert_output("after 2 rows");
    assert_output("-0.12912227");
}
END_TEST

START_TEST(shards_hold_the_same_rows)
{
    prepare("");
    shell(0,
          "sort whole >expected; for first in 0 1; do for i in $(seq $first $((first + 2))); do"
          "  gsf-calc sweep in --shard $i/3; done 2>log | sort -u | cmp - expected || exit; done");
    shell(0, "gsf-calc sweep in --shard 2/3 | wc -l");
    assert_output("6\n");
    shell(2, "gsf-calc sweep in --shard 4/3");
    /* A build with MPI needs a real launcher, and has it in tests/mpi.sh. */
    shell(
        0,
        "ldd $(command -v gsf-calc) | grep -q libmpi || PMI_SIZE=3 gsf-calc sweep in --shard 2/3");
}
END_TEST

START_TEST(tables_that_cannot_be_used_are_refused)
{
    shell(2, "truncate -s 17M big; gsf-calc sweep big");
    assert_output("limit of 16 MiB");
    shell(2, "yes 6 | gsf-calc sweep -");
    assert_output("limit of 16 MiB");
    shell(2, "gsf-calc sweep absent");
    assert_output("No such file");
    shell(2, "printf 'a,e\\n0,0\\n' | gsf-calc sweep -");
    assert_output("no column p");
    shell(2, "printf 'a,p\\n0,9\\n' | gsf-calc sweep - --a 0.5");
    assert_output("--a would be ignored");
    shell(0, "printf 'p,note\\n9,0.1\\n' | gsf-calc sweep - --compute orbit");
    assert_output("e = 0, x = 1, and ignoring the columns 'note'");
    shell(2, "printf 'p,eccentr\\n9,0.1\\n' | gsf-calc sweep - --compute orbit");
    assert_output("'eccentr' may stand for it");
    shell(2, "printf 'p\\n9\\n' | gsf-calc sweep - --rename q=a");
    assert_output("no column 'q' to rename");
    shell(2, "printf 'p\\n9\\n' | gsf-calc sweep - --rename p=z");
    assert_output("NAME=AS");
}
END_TEST

START_TEST(columns_can_be_renamed_and_converted)
{
    static const char *const cases[][3] = {
        {"a,p,e0,Y0\\n0.9,8,0.3,0.5", "", ",0.9,8,0.3,0.50"},
        {"s,p,tilt\\n0.9,8,60", "--rename s=a,tilt=degrees", ",0.9,8,0,0.5"},
        {"p,tilt\\n8,90", "--rename tilt=degrees", ",0,8,0,0,\"ok"},
        {"p,tilt\\n8,1", "--rename tilt=radians", ",0,8,0,0.54030230586813"},
        {"p,E\\n9,0.9", "--rename E=none", ",0,9,0,1,\"ok"},
        {"p,E\\n9,0.9", "--rename E=e", ",0,9,0.9,1,\"ok"},
        {"p,chi,e0\\n9,0.5,0.5", "--a 0.1 --e 0.2", ",0.1,9,0.2,1,\"ok"}};
    char command[256];
    snprintf(command, sizeof command, "printf '%s' | gsf-calc sweep - --compute orbit %s",
             cases[_i][0], cases[_i][1]);
    shell(0, command);
    assert_output(cases[_i][2]);
}
END_TEST

START_TEST(an_orbit_can_be_given_by_its_constants)
{
    shell(2, "printf 'a,E,L,Q\\n0.9,0.95,1.6,8\\n0,1.5,4,0\\n' | gsf-calc sweep - --compute orbit "
             "--format json");
    assert_relative(number_after("\"energy\": "), 0.95, 1e-12);
    assert_relative(number_after("\"lz\": "), 1.6, 1e-12);
    assert_relative(number_after("\"carter\": "), 8, 1e-12);
    assert_output("\"a\": 0, \"p\": null, \"e\": null, \"x\": null, \"status\": \"no_orbit\"");
}
END_TEST

/* At p = 10 the constants are those of e = 0, and then of e = 0.5. */
START_TEST(an_energy_beside_p_must_be_that_of_a_circle)
{
    shell(0, "printf 'a,p,E,L\\n0,10,0.956,3.78\\n' | gsf-calc sweep - --compute orbit");
    assert_output("taking e = 0, x = 1, and ignoring the columns 'E', 'L'");
    shell(2,
          "printf 'a,p,E,L\\n0,10,0.966091783079296,3.849001794597505\\n' >in; gsf-calc sweep in");
    assert_output("line 2: with no column e this would be a circular orbit");
    shell(0, "gsf-calc sweep in --compute orbit --e 0");
    shell(0, "gsf-calc sweep in --compute orbit --rename p=none --format json");
    assert_relative(number_after("\"e\": "), 0.5, 1e-10);
}
END_TEST

START_TEST(a_formula_is_disarmed_after_blanks_too)
{
    shell(0, "printf 'p,label\\n8,\"\\r=1+1\"\\n9,\\v@A1\\n10,\"\\nx\"\\n' | gsf-calc sweep - "
             "--compute orbit");
    assert_output(",1,\"' =1+1\",");
    assert_output(",2,\"' @A1\",");
    assert_output(",3,\" x\",");
}
END_TEST

/* The second row would take hours. */
START_TEST(progress_is_that_of_the_whole_sweep)
{
    shell(0, "printf 'p,e,x\\n20,0,1\\n6,0.7,0.5\\n20,0,1\\n' >in");
    interrupt(SIGINT, "grep -qs 'row 2.*,.*,' log", "gsf-calc sweep in --a 0.9 --progress 2>log");
    shell(0, "grep 'row 2 of 3, about .* left in all: ' log");
}
END_TEST

/* A row's force is saved before its line, and whichever of the two is missing is made again. */
START_TEST(it_saves_and_resumes_whole_forces)
{
    const char *sweep = "gsf-calc sweep in --compute force --tol 1e-3 --save kept --output out";
    shell(0, "printf 'p,e\\n20,0.1\\n12,0\\n14,0\\n' >in");
    shell(0, sweep);
    shell(0, "cp -r kept before; cp out whole; rm kept/row-000001.gsf; head -n 3 whole >out; touch "
             "-t 200001010000 kept/*; touch -t 200101010000 in");
    shell(0, sweep);
    shell(0, "cmp out whole && diff -r kept before && find kept -type f -newer in");
    ck_assert_str_eq(output, "kept/row-000001.gsf\n");
    shell(0, "gsf-calc force --load kept/row-000001.gsf --phase 0 --format json");
    assert_output("\"p\": 20, \"e\": 0.1");
    shell(2, "gsf-calc sweep in --compute force --tol 1e-2 --save kept");
    assert_output("other settings; choose another --save");
    shell(0, "diff -r kept before");
}
END_TEST

SUITE(sweep)
{
    TCase *quick = quick_case(suite);
    tcase_add_test(quick, rows_carry_their_settings_errors_and_status);
    tcase_add_test(quick, every_command_fills_its_columns);
    tcase_add_loop_test(quick, it_resumes_from_any_cut, 0, 2);
    tcase_add_test(quick, it_resumes_after_kill_9);
    tcase_add_test(quick, it_resumes_after_a_full_disk);
    tcase_add_loop_test(quick, it_refuses_to_resume_anything_else, 0, 8);
    tcase_add_test(quick, it_never_damages_another_file);
    tcase_add_loop_test(quick, format_1_stays_readable, 0, 2);
    tcase_add_loop_test(quick, columns_can_be_renamed_and_converted, 0, 7);
    tcase_add_test(quick, an_orbit_can_be_given_by_its_constants);
    tcase_add_test(quick, an_energy_beside_p_must_be_that_of_a_circle);
    tcase_add_test(quick, a_formula_is_disarmed_after_blanks_too);
    tcase_add_test(quick, progress_is_that_of_the_whole_sweep);
    tcase_add_test(quick, it_saves_and_resumes_whole_forces);
    tcase_add_test(quick, shards_hold_the_same_rows);
    tcase_add_test(quick, tables_that_cannot_be_used_are_refused);
}
