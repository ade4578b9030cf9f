/*
 * The safeguards of the scan over k and n. Each test gives it a made-up spectrum that only one
 * safeguard can get right. Terms are in units of the threshold.
 */
#include "summation/scan.h"

#include "support.h"

enum { L = 20, M = 15, FAR_N = 4000, FAR_K = 200 };

typedef double spectrum(int k, int n);

static struct {
    spectrum *term;
    double added;
} trial;

static kinematics motion;
static harmonic_range range;
static double centre, height;

static gsf_status read_modes(void *context, const gsf_mode_index *modes, bool add,
                             term_over_threshold *terms, gsf_error *unused)
{
    (void)context;
    (void)unused;
    for (int i = 0; i < BUNDLE_MODES; i++) {
        const double size = trial.term(modes[i].k, modes[i].n);
        terms[i] = (term_over_threshold){size, size};
        trial.added += add ? size : 0;
    }
    return GSF_OK;
}

static void use_orbit(double e, double x, bool at_body)
{
    motion = gsf__kinematics(test_orbit(0.9, 8, e, x));
    range =
        x == 1 ? gsf__radial_range(&motion, L, M, 0, !at_body) : gsf__polar_range(&motion, L, M);
}

/* The scan adds every term once, or owns up to what it left out. */
static void assert_covered(spectrum *term, bool at_body)
{
    const int far_k = motion.inclined ? FAR_K : 0, far_n = motion.eccentric ? FAR_N : 0;
    double total = 0;
    for (int k = -far_k; k <= far_k; k++)
        for (int n = -far_n; n <= far_n; n++)
            total += term(k, n);
    scanner s = {.motion = &motion, .at_body = at_body, .read = read_modes};
    trial.term = term;
    trial.added = 0;
    assert_ok(gsf__scan(&s, L, M, &error));
    assert_near(trial.added, total, s.dropped + 1e-12 * total);
    ck_assert_double_lt(s.dropped, 30);
}

static double two_lines_in_n(int k, int n)
{
    return k == 0 && (n == 0 || n == (int)centre) ? 1e6 : 0;
}

START_TEST(silence_within_the_range_of_n_ends_nothing)
{
    use_orbit(0.8, 1, true);
    centre = _i ? range.last : range.first;
    assert_covered(two_lines_in_n, true);
}
END_TEST

static double two_lines_in_k(int k, int n)
{
    return n == 0 && (k == 0 || k == (int)centre) ? 1e6 : 0;
}

START_TEST(silence_within_the_range_of_k_ends_nothing)
{
    use_orbit(_i < 2 ? 0 : 0.1, 0, false);
    centre = _i % 2 ? L - M : -L - M;
    assert_covered(two_lines_in_k, false);
}
END_TEST

static double narrow_lobe(int k, int n)
{
    (void)k;
    const double width = (range.last - range.first) / (12 * sqrt(L));
    return height * exp(-pow((n - centre) / width, 2) / 2);
}

START_TEST(a_lobe_between_the_samples_of_a_survey_is_found_or_counted)
{
    use_orbit(0.8, 1, false);
    seed(1);
    for (int i = 0; i < 300; i++) {
        centre = uniform(range.first, range.last);
        height = pow(10, uniform(-3, 1));
        assert_covered(narrow_lobe, false);
    }
}
END_TEST

static double lobe_of_one_parity(int k, int n)
{
    return abs(n) % 2 == (int)height % 2 ? narrow_lobe(k, n) : 0;
}

START_TEST(a_survey_sees_both_parities)
{
    seed(2);
    for (int i = 0; i < 40; i++) {
        use_orbit(uniform(0.5, 0.8), 1, false);
        centre = uniform(range.first, range.last);
        height = 1000 + i;
        assert_covered(lobe_of_one_parity, false);
    }
}
END_TEST

static double beside_a_static_mode(int k, int n)
{
    return k == 0 && n == (int)centre ? 1e6 : 0;
}

START_TEST(a_survey_looks_beside_a_silent_n_of_zero)
{
    use_orbit(0.5, 1, false);
    centre = _i ? 1 : -1;
    assert_covered(beside_a_static_mode, false);
}
END_TEST

/* It is 1e-16 at the end of the range. */
static double lobe_beyond_the_range(int k, int n)
{
    return 1e6 * exp(-pow(((motion.inclined ? k : n) - centre) / 10, 2) / 2) *
           (!motion.inclined || n == 0);
}

START_TEST(small_terms_that_rise_end_nothing)
{
    const bool at_body = _i / 2 == 0;
    use_orbit(0.8, _i / 2 == 2 ? 0 : 1, at_body);
    centre = _i % 2 ? range.last + 100 : range.first - 100;
    assert_covered(lobe_beyond_the_range, at_body);
}
END_TEST

static double tail_with_dips(int k, int n)
{
    (void)k;
    const int dip = (range.last - range.first) / 30;
    const int beyond = n > range.last ? n - range.last : (n < range.first ? range.first - n : 0);
    return 1e6 * exp(-beyond / 40.0) * (beyond % (3 * dip) < dip ? 1e-12 : 1);
}

START_TEST(a_dip_in_a_tail_ends_nothing)
{
    use_orbit(0.8, 1, true);
    assert_covered(tail_with_dips, true);
}
END_TEST

static double even_k_alone(int k, int n)
{
    return n == 0 && k % 2 == 0 ? 1e6 * exp(-abs(k) / 5.0) : 0;
}

START_TEST(harmonics_of_the_weak_parity_end_nothing)
{
    use_orbit(_i * 0.1, 0.9999, false);
    assert_covered(even_k_alone, false);
}
END_TEST

static double slow_tail(int k, int n)
{
    return 10 * exp(-abs(k) / 20.0 - abs(n) / 200.0) * (!motion.inclined || n == 0);
}

START_TEST(a_slow_tail_is_counted_in_full)
{
    use_orbit(0.1, _i ? 0.5 : 1, true);
    assert_covered(slow_tail, true);
}
END_TEST

/* The ranges against true spectra. That of n: l = m = 19 has a lobe at 513, after a silence. */
START_TEST(the_range_of_n_holds_the_strongest_mode)
{
    static const int m_of_case[] = {19, 5, -19};
    enum { MODES = 256, STRIDE = 5 };
    const gsf_orbit *orbit = test_orbit(0.9, 4, 0.9, 1);
    gsf_options *options = test_options(0.1);
    gsf_mode_index index[MODES];
    static gsf_mode mode[MODES];
    for (int i = 0; i < MODES; i++)
        index[i] = (gsf_mode_index){19, m_of_case[_i], 0, STRIDE * (i - MODES / 2)};
    assert_ok(gsf_options_set_escalation(options, 0, &error));
    const gsf_status status =
        gsf_weyl_modes(test_weyl(orbit, options), -2, MODES, index, mode, &error);
    ck_assert(status == GSF_OK || status == GSF_TOLERANCE_NOT_MET);
    int best = -1;
    double strongest = 0;
    for (int i = 0; i < MODES; i++) {
        const double at_least = mode[i].flux.edot_inf.value - mode[i].flux.edot_inf.error;
        best = at_least > strongest ? i : best;
        strongest = fmax(strongest, at_least);
    }
    ck_assert_int_ge(best, 0);
    motion = gsf__kinematics(orbit);
    range = gsf__radial_range(&motion, 19, m_of_case[_i], 0, true);
    ck_assert(range.first < index[best].n && index[best].n < range.last);
}
END_TEST

SUITE(scan)
{
    TCase *quick = quick_case(suite);
    tcase_add_loop_test(quick, silence_within_the_range_of_n_ends_nothing, 0, 2);
    tcase_add_loop_test(quick, silence_within_the_range_of_k_ends_nothing, 0, 4);
    tcase_add_test(quick, a_lobe_between_the_samples_of_a_survey_is_found_or_counted);
    tcase_add_test(quick, a_survey_sees_both_parities);
    tcase_add_loop_test(quick, a_survey_looks_beside_a_silent_n_of_zero, 0, 2);
    tcase_add_loop_test(quick, small_terms_that_rise_end_nothing, 0, 6);
    tcase_add_test(quick, a_dip_in_a_tail_ends_nothing);
    tcase_add_loop_test(quick, harmonics_of_the_weak_parity_end_nothing, 0, 2);
    tcase_add_loop_test(quick, a_slow_tail_is_counted_in_full, 0, 2);
    tcase_add_loop_test(slow_case(suite), the_range_of_n_holds_the_strongest_mode, 0, 3);
}
