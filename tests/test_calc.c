/* gsf-calc. */
#include "shell.h"

#include <stdio.h>
#include <string.h>

/* A command, the keys that it promises, and the value of the first. */
static const struct {
    const char *command, *keys;
    double value;
} contract[] = {
    {"orbit --p 10", "energy energy_err lz carter omega_r omega_theta omega_phi z0 separatrix",
     0.9561828874675149},
    {"orbit --p 10 --e 0.25 --t=0", "r theta phi ut ur utheta uphi q_r", 8},
    {"harmonic --s 0 --l 1 --m 0 --c 1d-2 --theta 0", "value value_err lambda dtheta",
     0.48860446631177094},
    {"radial --s 2 --l 2 --m 2 --a 0.5 --omega 0.1 --r 10",
     "in_re in_im in_err in_exp2 up_re lambda dlog_in_re dlog_up_im dlog_up_err",
     0.8151274455692312},
    {"mode --a 0.9 --p 10 --s -2 --l 2 --m 2",
     "edot_inf edot_hor omega z_up_re z_up_im z_in_re z_in_err", 0.0000222730005511805},
    {"flux --a 0.9 --p 8 --e 0.3",
     "edot_hor edot_inf lzdot_inf lzdot_hor qdot_inf qdot_hor qdot_hor_err",
     -8.3509548258062486e-07},
    {"redshift --a 0.9 --p 6 --gauge irg --threads 2", "delta_u delta_u_err z1 z1_err lmax gauge",
     -0.2032550190336143},
    {"force --p 10", "ar_reconstructed ar at aphi ar_err ar_completion ar_inside ar_outside gauge",
     7.982004977902573e-3},
    {"force --p 10 --frame centre", "ar ar_dipole frame", 1.8909809406102744e-2},
    {"force --a 0.9 --p 8 --x 0.5 --phase-theta 0.66493308536964302",
     "atheta atheta_err atheta_upper atheta_conservative atheta_completion theta phase_theta qdot",
     2.19974262713e-2},
    {"invariants --p 10",
     "delta_psi delta_u delta_lambda_e1 delta_lambda_e2 delta_lambda_e3 delta_lambda_b delta_chi",
     5.93856587591750e-3},
    {"orbit --energy 0.9561828874675149 --lz 3.779644730092272", "p p_err e x y", 10},
    {"orbit --a 0.9 --p 8 --e 0.3 --y 0.5", "y x_err", 0.5},
    {"orbit --resonance 2:3", "p", 10.8},
    {"orbit --omega-r 0.02 --omega-theta 0.031622776601683794 --omega-phi -0.031622776601683794",
     "p x", 10},
    {"orbit --position 10,1,2 --velocity 0.01,0,0.04 --t 0", "phi q_r q_theta p", 2},
    {"radial --l 2 --m 2 --omega 0.1",
     "in_incidence_re in_reflection_im in_reflection_err up_incidence_re up_reflection_re "
     "in_transmission_re",
     6522.400320212701},
    {"flux --field scalar --a 0.9 --p 50 --x 0.1", "edot_inf lzdot_hor", 5.187244002752603e-08},
    {"mode --field electromagnetic --p 1e9 --l 1 --m 1", "edot_inf z_up_re", 1e-36 / 3},
    {"force --field scalar --a 0.9 --p 4 --tol 1e-7",
     "ft fr ftheta fphi fr_conservative ft_dissipative regular_field edot", 1.14204820e-3},
    {"weyl --field electromagnetic --p 10 --r 3", "r phi0_re phi2_im", 3},
    {"rates --a 0.7 --p 10 --e 0.3", "pdot eccdot xdot xdot_err", -0.011514135697943613},
    {"rates --p 10 --osculating --phase 1 --tol 1e-4", "r pdot eccdot xdot", 10},
    {"inspiral --p 12 --mass-ratio 1e-5 --mass 1e6 --end-gap 5 --t 100",
     "t p e x phase_r phase_theta phase_phi_err duration p0", 100},
    {"waveform --p 1e9 --l 2 --m 2 --basis spherical", "amplitude_re amplitude_err omega",
     6.341323676169617e-9},
    {"weyl --p 10 --r 3", "r psi0_re psi0_im psi4_re psi4_err", 3},
    {"metric --p 10 --r 3 --theta 1",
     "theta h_tt h_tphi_err dr_h_rr dt_dphi_h_thetaphi h_mm_re dr_dr_h_lm_im h_mmbar_err", 1},
};

START_TEST(json_has_the_promised_keys)
{
    char text[256];
    snprintf(text, sizeof text, "gsf-calc %s --format json", contract[_i].command);
    shell(0, text);
    ck_assert(output[0] == '{' && !strchr(output + 1, '{') && !strchr(output, '['));
    for (const char *key = contract[_i].keys; *key; key += *key == ' ') {
        const int length = (int)strcspn(key, " ");
        snprintf(text, sizeof text, "\"%.*s\": ", length, key);
        assert_output(text);
        if (key == contract[_i].keys)
            assert_relative(number_after(text), contract[_i].value, 1e-8);
        key += length;
    }
}
END_TEST

static const char *const refusals[][2] = {
    {"", "a command is needed"},
    {"frobnicate", "not a command"},
    {"redshift", "needs --p"},
    {"redshift --p", "needs a value"},
    {"redshift --p nan", "finite decimal number"},
    {"redshift --p 1e999", "p = inf"},
    {"redshift --p 10 --a 1", "|a| < 1"},
    {"redshift --p 2.5", "light ring at p = 3"},
    {"redshift --p 6 --e 0.25", "separatrix at p = 6.5"},
    {"redshift --p 10 --lmax 1000000", "lmax = 1000000"},
    {"redshift --p 10 --lmax 99999999999", "out of range"},
    {"redshift --p 10 --tol 0", "tolerance"},
    {"redshift --p 10 --gauge lorenz", "org|irg"},
    {"redshift --p 10 --omega 1", "no flag --omega"},
    {"redshift --p 10 extra", "unexpected"},
    {"harmonic --l 2 --m 3", "|m| <= l"},
    {"harmonic --l 2.5 --m 0", "whole number"},
    {"invariants --p 10 --x 0.5", "equatorial"},
    {"invariants --p 10 --e 0.1 --periastron", "circular"},
    {"force --p 10 --e 0.1 --x 0.5 --samples 1000", "1000 by 1000"},
    {"sweep - --compute force --phase-theta 1 </dev/null", "inclined-force"},
    {"force --p 10 --samples 0", "--samples"},
    {"metric --p 10 --r 1.5", "horizon"},
    {"metric --p 10 --r 3:4", "FROM:TO:N"},
    {"metric --p 10 --r 3:4:1000 --phi 0:1:1000", "1000000 points"},
    {"orbit --p 10 --t 0:1:3", "no range"},
    {"orbit --p 10 --energy 0.95 --lz 3", "--energy excludes --p"},
    {"orbit --energy 0.95", "--energy needs --lz"},
    {"orbit --resonance 2", "such as 2:3"},
    {"orbit --position 10,1 --velocity 0,0,0", "three numbers"},
    {"orbit --omega-r 0.01257801 --omega-theta 0.06426083 --omega-phi 0.06426083",
     "two orbits have these frequencies"},
    {"flux --p 10 --samples 4", "--samples needs --resonance"},
    {"force --p 10 --field electromagnetic", "no electromagnetic self-force"},
    {"mode --p 10 --l 2 --m 2 --field scalar --s 2", "|s| = 0"},
    {"radial --l 2 --m 2 --omega 0", "no waves"},
    {"rates --p 10 --phase 1", "--phase needs --osculating"},
    {"inspiral --p 10", "needs --mass-ratio"},
    {"inspiral --p 10 --mass-ratio 1e-5 --mass -1", "above 0"},
    {"inspiral --p 10 --mass-ratio 1e-5 --mass 1e300", "from 1e-100 to 1e100"},
    /* These come before the work, which the budget would not allow. */
    {"inspiral --p 10 --mass-ratio 1e-5 --t -1 --max-time 1e-9", "before the start"},
    {"waveform --p 10 --mass-ratio 1e-5 --theta 4 --max-time 1e-9", "from 0 to pi"},
    {"waveform --p 10 --mass-ratio 1e-5 --phi 1e10 --max-time 1e-9", "phi = 1e+10"},
    {"force --p 10 --e 0.5 --phase 1e300 --max-time 1e-9", "1e+300"},
    {"waveform --p 10 --distance 1", "--distance needs --mass"},
    {"flux --p 10 --max-time -1", "time budget"},
    {"inspiral --p 10 --mass-ratio 1e-5 --time-to-plunge 1e6", "excludes --p"},
    {"waveform --p 10 --mass-ratio 1e-5 --pad", "--pad needs --duration"},
    {"waveform --p 10 --sky 1,2", "--sky needs --spin-axis"},
    {"waveform --p 10 --modes 2,2,0", "four whole numbers"},
    {"waveform --p 10 --modes 2,2,0,0:2,-2,0,0", "comes twice"},
    {"model --p 10:8 --save m", "the least must come first"},
    {"model --p 2:5 --save m", "holds no orbit"},
    {"model --p 8:9:10 --save m", "LOW:HIGH"},
    {"inspiral --p 10 --mass-ratio 1e-5 --model $SOURCE/tests/data/force-1.gsf", "is no model"},
};

START_TEST(bad_input_ends_with_2)
{
    char command[256];
    snprintf(command, sizeof command, "gsf-calc %s >out; s=$?; test -s out && exit 9; exit $s",
             refusals[_i][0]);
    shell(2, command);
    assert_output(refusals[_i][1]);
}
END_TEST

START_TEST(a_missed_tolerance_ends_with_1_and_still_prints)
{
    shell(1, "gsf-calc redshift --p 10 --lmax 12");
    assert_near(number_after("delta_u           = "), -0.12912227439204946, number_after("+- "));
    assert_output("tolerance_not_met");
    shell(1, "gsf-calc redshift --p 10 --lmax 2 --format json");
    assert_output("\"delta_u_err\": null");
    shell(1, "gsf-calc orbit --p 10 --tol 1e-20");
    shell(3, "gsf-calc orbit --p 10 >/dev/full");
}
END_TEST

START_TEST(samples_and_lmodes_are_columns)
{
    shell(0, "gsf-calc force --p 20 --e 0.25 --tol 1e-2 --samples 2 --format json");
    assert_output("\"r\": [16, 26.66666666666666");
    shell(0, "gsf-calc force --p 20 --e 0.05 --x 0.9 --tol 1e-2 --samples 2 --format json");
    assert_output("\"phase\": [0, 0, 3.14159");
    assert_output("\"phase_theta\": [0, 3.14159");
    shell(1, "gsf-calc redshift --p 10 --lmax 3 --lmodes --format csv >out; s=$?; wc -l <out; tail "
             "-n 1 out; exit $s");
    assert_output("5\n");
    assert_output(",3,-0.187673684079435");
}
END_TEST

START_TEST(ranges_are_columns)
{
    shell(1, "gsf-calc metric --p 10 --r 1:5:3 --theta 1 --tol 1e-3 --format json");
    assert_output("\"r\": [1, 3, 5]");
    assert_output("\"point_status\": [\"invalid_argument\", \"ok\", \"ok\"]");
    shell(0, "gsf-calc radial --s 2 --l 2 --m 2 --a 0.5 --omega 0.1 --r 10:20:2 --format json");
    assert_relative(number_after("\"in_re\": ["), 0.8151274455692312, 1e-12);
    shell(0, "gsf-calc flux --a 0.9 --e 0.05 --x 0.99 --resonance 2:3 --samples 2 --tol 1e-2 "
             "--format json");
    assert_output("\"phase_theta\": [0, 1.5707963");
}
END_TEST

/* Face on, a circular orbit gives h+ = -(4 mu/p D) cos(2 phi). */
START_TEST(a_waveform_is_a_stream_in_physical_units)
{
    shell(0, "gsf-calc waveform --p 1e4 --theta 0 --mass 1e6 --mass-ratio 1e-5 --distance 1 "
             "--end-gap 9000 "
             "--inspiral-tol 1e-4 --dt 10 --duration 30000 --format csv >out; wc -l <out; head -n "
             "2 out");
    assert_output("3002\nt,h_plus,h_cross,h_err\n");
    assert_relative(number_after("\n0,"), -4e-4 * 10 * 1476.625 / 3.0856776e25, 1e-3);
    /* From the IAU's mass parameter of the Sun, astronomical unit and parsec. */
    assert_relative(GSF_SOLAR_MASS_GIGAPARSECS,
                    1.3271244e20 / pow(299792458, 2) / (149597870700 * 648000e9 / PI), 1e-15);
}
END_TEST

#define PLUNGING                                                                                   \
    "gsf-calc waveform --mass 1e6 --redshift 1 --mass-ratio 1e-2 --time-to-plunge 4321 --dt 100 "  \
    "--duration 5000 --sky 1,2 --spin-axis 2,1 --modes 2,2,0,0 --format csv"

/* With a redshift of 1, every time is twice that of the source. */
START_TEST(a_signal_ends_with_the_plunge)
{
    shell(0, PLUNGING " >out; tail -n 1 out");
    assert_output("ends early");
    assert_output("\n4300,");
    const double p = number_after("p is ");
    shell(0, PLUNGING " --pad | tail -n 1");
    assert_output("\n5000,0,0,0\n");
    shell(0, "gsf-calc inspiral --mass 1e6 --mass-ratio 1e-2 --backwards --duration 2160.5 "
             "--samples 1 --format json");
    assert_near(number_after("\"p\": ["), p, 1e-6);
}
END_TEST

#define SMALL_MODEL "gsf-calc model --a 0.5:0.55 --p 20:22 --tol 1e-5 "

/* The first run is cut off by a limit on the size of its files, in the middle of a line. */
START_TEST(a_model_is_resumed)
{
    shell(0, SMALL_MODEL "--save whole");
    shell(0, "(ulimit -f 10; " SMALL_MODEL "--save cut); test $? != 0 && test ! -e cut");
    assert_output("run the same command again");
    shell(2, SMALL_MODEL "--save cut --end-gap 1");
    assert_output("cannot resume");
    shell(0, SMALL_MODEL "--save cut && cmp whole cut && test ! -e cut.samples");
    shell(0, "gsf-calc model --load cut --format json");
    ck_assert(number_after("\"achieved\": ") <= 1e-5 && number_after("\"p_high\": ") == 22);
    shell(2, "gsf-calc inspiral --model cut --a 0.5 --p 21 --mass-ratio 1e-5");
    assert_output("(20, 0, 1): the model has no p below 20");
}
END_TEST

START_TEST(a_terminal_gets_a_compact_table)
{
    shell(0, "script -qec 'gsf-calc force --p 20 --e 0.1 --tol 1e-2' /dev/null >out </dev/null; "
             "cat out; test $(wc -l <out) -lt 40");
    assert_output("a^r");
    assert_output("(upper)");
    shell(0, "gsf-calc force --p 20 --e 0.1 --tol 1e-2 | grep -c ar_conservative");
    assert_output("16");
}
END_TEST

START_TEST(the_invariants_of_the_radial_motion)
{
    shell(0, "gsf-calc invariants --p 50 --periastron --tol 1e-4 --format json");
    assert_relative(number_after("\"delta_w\": "), -0.073506267757, 1e-4);
    shell(0, "gsf-calc invariants --p 100 --e 0.05 --tol 1e-4 --format json");
    assert_relative(number_after("\"delta_psi_eccentric\": "), -9.748671439e-3, 1e-4);
}
END_TEST

START_TEST(quad_reads_and_prints_every_digit)
{
    shell(gsf_has_quad() ? 0 : 2, "gsf-calc redshift --a 0.9 --p 6 --precision quad --tol 1e-20");
    assert_output(gsf_has_quad() ? "-0.2032550190336142975" : "no quadruple precision");
}
END_TEST

START_TEST(help_and_version)
{
    shell(0, "gsf-calc --help");
    assert_output("invariants");
    shell(0, "gsf-calc force --help");
    assert_output("--samples");
    shell(0, "gsf-calc --version");
    assert_output(GSF_VERSION);
}
END_TEST

START_TEST(a_long_run_shows_progress_and_dies_of_its_signal)
{
    interrupt(_i ? SIGTERM : SIGINT, "test -s log",
              "gsf-calc redshift --a 0.9 --p 6 --e 0.7 --x 0.5 --progress 2>log");
    shell(0, "cat log");
    assert_output("modes");
    assert_output("interrupted");
}
END_TEST

/* The run is still going on, since it has far more to print than a pipe holds. */
START_TEST(an_ignored_signal_stays_ignored)
{
    shell(0, "trap '' INT; sh -c 'echo $$; exec gsf-calc waveform --p 1e3 --dt 1 --duration 2e4' | "
             "{ read pid; read heading; kill -INT $pid; wc -l; }");
    assert_output("20001");
}
END_TEST

START_TEST(the_time_budget_ends_the_output_too)
{
    shell(0, "{ gsf-calc waveform --p 1e3 --dt 1 --duration 1e11 --max-time 1; echo status $? >&2; "
             "} | tail -n 1");
    assert_output("time budget of 1 s ran out, so the output ends early");
    assert_output("status 1");
}
END_TEST

START_TEST(a_message_names_the_whole_time_budget)
{
    static const char *const commands[] = {"waveform --mass-ratio 1e-5 --e 0.5", "weyl --r 5",
                                           "invariants --periastron"};
    char command[128];
    snprintf(command, sizeof command, "gsf-calc %s --p 10 --max-time 2e-9 >out; test $? != 0",
             commands[_i]);
    shell(0, command);
    assert_output("time budget of 2e-09 s ran out");
}
END_TEST

START_TEST(a_misspelt_suite_fails)
{
    shell(1, "CK_EXCLUDE_TAGS=slow CK_RUN_SUITE=thraeds ../check");
    assert_output("no suite 'thraeds'");
    shell(1, "CK_EXCLUDE_TAGS=slow CK_RUN_SUITE=threads CK_RUN_CASE=qiuck ../check");
}
END_TEST

SUITE(calc)
{
    TCase *quick = quick_case(suite);
    tcase_add_loop_test(quick, json_has_the_promised_keys, 0, COUNT(contract));
    tcase_add_loop_test(quick, bad_input_ends_with_2, 0, COUNT(refusals));
    tcase_add_test(quick, a_missed_tolerance_ends_with_1_and_still_prints);
    tcase_add_test(quick, samples_and_lmodes_are_columns);
    tcase_add_test(quick, ranges_are_columns);
    tcase_add_test(quick, a_waveform_is_a_stream_in_physical_units);
    tcase_add_test(quick, a_signal_ends_with_the_plunge);
    tcase_add_test(quick, a_model_is_resumed);
    tcase_add_test(quick, a_terminal_gets_a_compact_table);
    tcase_add_test(quick, the_invariants_of_the_radial_motion);
    tcase_add_test(quick, quad_reads_and_prints_every_digit);
    tcase_add_test(quick, help_and_version);
    tcase_add_loop_test(quick, a_long_run_shows_progress_and_dies_of_its_signal, 0, 2);
    tcase_add_test(quick, an_ignored_signal_stays_ignored);
    tcase_add_test(quick, the_time_budget_ends_the_output_too);
    tcase_add_loop_test(quick, a_message_names_the_whole_time_budget, 0, 3);
    tcase_add_test(quick, a_misspelt_suite_fails);
}
