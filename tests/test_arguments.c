/* Bad, extreme and random arguments to every entry point. */
#include "chain.h"

#include <float.h>
#include <limits.h>
#include <string.h>

START_TEST(bad_input_names_its_cause)
{
    gsf_orbit *orbit;
    gsf_harmonic *harmonic;
    gsf_radial *radial;
    gsf_redshift *redshift;
    assert_status(gsf_orbit_create(0, NAN, 0, 1, &orbit, &error), GSF_INVALID_ARGUMENT);
    assert_message("p = nan");
    assert_status(gsf_orbit_create(1, 10, 0, 1, &orbit, &error), GSF_INVALID_ARGUMENT);
    assert_message("|a| < 1");
    assert_status(gsf_orbit_create(0, 10, 1, 1, &orbit, &error), GSF_INVALID_ARGUMENT);
    assert_message("eccentricity");
    assert_status(gsf_harmonic_create(0, 2, 3, 0, &harmonic, &error), GSF_INVALID_ARGUMENT);
    assert_message("|m| <= l");
    assert_status(gsf_radial_create(2, 2, 2, 0.5, 1e9, &radial, &error), GSF_INVALID_ARGUMENT);
    assert_message("omega");
    assert_status(gsf_options_set_lmax(test_options(1e-8), 1000000, &error), GSF_INVALID_ARGUMENT);
    assert_message("lmax = 1000000");
    assert_status(gsf_redshift_create(NULL, NULL, &redshift, &error), GSF_INVALID_ARGUMENT);
    assert_message("orbit is NULL");
    assert_status(gsf_redshift_create(NULL, NULL, NULL, NULL), GSF_INVALID_ARGUMENT);
    ck_assert_str_eq(gsf_status_name((gsf_status)99), "unknown");
    ck_assert_str_eq(gsf_version(), GSF_VERSION);
}
END_TEST

/* The chance that an argument is replaced. */
#define MISCHIEF 0.06

/* The number of the case, and then of the call within it. */
static uint64_t moment;

static bool mischief_at(int site)
{
    seed(moment << 12 | site);
    return uniform(0, 1) < MISCHIEF;
}

static double extreme_real(double ordinary, int site)
{
    static const double extremes[] = {
        NAN,    INFINITY, -INFINITY, DBL_MAX, -DBL_MAX, DBL_MIN,
        5e-324, 0,        -0.0,      1,       -1,       1 - DBL_EPSILON / 2,
        2,      3,        3 + 1e-12, 6,       PI,       PI / 2,
        0.999,  1e-30,    1e-15,     100,     1e9,      1e12,
        1e15,   1e150};
    if (!mischief_at(site))
        return ordinary;
    const double size = pow(10, uniform(-3, 3));
    return pick(0, 3) ? extremes[pick(0, COUNT(extremes) - 1)] : uniform(-size, size);
}

static int extreme_integer(int ordinary, int site)
{
    static const int extremes[] = {INT_MIN, INT_MIN + 1, INT_MAX, -501, -2,  -1,     0,
                                   1,       2,           3,       500,  501, 1000000};
    return mischief_at(site) ? extremes[pick(0, COUNT(extremes) - 1)] : ordinary;
}

static bool usually(int site)
{
    return !mischief_at(site) || pick(0, 3) > 0;
}

static void demand_a_result_or_a_reason(gsf_status status, const double *results, int count)
{
    moment++;
    ck_assert_str_ne(gsf_status_name(status), "unknown");
    ck_assert(status == GSF_OK || strlen(error.message) > 5);
    for (int i = 0; i < count && status <= GSF_TOLERANCE_NOT_MET; i++)
        if (isnan(results[i]))
            ck_abort_msg("result %d of %d is NaN under the status %s", i, count,
                         gsf_status_name(status));
}

static const chain_hooks hooks = {extreme_real, extreme_integer, usually,
                                  demand_a_result_or_a_reason};

START_TEST(extreme_arguments_without_an_orbit)
{
    for (int i = 0; i < 25; i++) {
        moment = (uint64_t)(25 * _i + i) << 16;
        run_chain(&hooks, NULL, 0);
    }
}
END_TEST

START_TEST(extreme_arguments_with_an_orbit)
{
    moment = (uint64_t)_i << 16;
    const double elements[] = {_i % 2 ? 0.9 : 0, 12, _i % 8 > 5 ? 0.1 : 0, _i % 16 > 12 ? 0.5 : 1};
    for (int link = 0; link < CHAIN_LINKS; link++)
        run_chain(&hooks, elements, link);
}
END_TEST

static int cancel_at_once(const gsf_progress *progress, void *calls)
{
    ck_assert(progress->l >= 2 && progress->modes > 0);
    return ++*(int *)calls;
}

START_TEST(a_long_call_can_be_cancelled)
{
    int calls = 0;
    gsf_options *options = test_options(1e-12);
    gsf_redshift *redshift;
    assert_ok(gsf_options_set_progress(options, cancel_at_once, &calls, &error));
    assert_status(gsf_redshift_create(test_orbit(0.9, 6, 0.7, 0.5), options, &redshift, &error),
                  GSF_CANCELLED);
    ck_assert_int_eq(calls, 1);
    ck_assert_ptr_null(redshift);
}
END_TEST

SUITE(arguments)
{
    TCase *quick = quick_case(suite);
    tcase_add_test(quick, bad_input_names_its_cause);
    tcase_add_loop_test(quick, extreme_arguments_without_an_orbit, 0, 20);
    tcase_add_loop_test(quick, extreme_arguments_with_an_orbit, 0, 96);
    tcase_add_test(quick, a_long_call_can_be_cancelled);
}
