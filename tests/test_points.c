/* Fields at many points. */
#include "support.h"

#include <stdlib.h>

static const double orbits[][4] = {{0.9, 8, 0, 1}, {0.5, 12, 0.1, 1}, {0.9, 10, 0, 0.6}};

enum { POINTS = 24 };

/* Some share r and theta, some only one of them, and some nothing. */
static void draw_points(gsf_point *points)
{
    for (int i = 0; i < POINTS; i++) {
        points[i].t = pick(0, 2) ? 5 : uniform(-50, 50);
        points[i].r = (i % 2 ? 3 : 30) * (pick(0, 2) ? 1 : uniform(0.9, 1.1));
        points[i].theta = pick(0, 2) ? 1 : uniform(0.1, 3);
        points[i].phi = uniform(-7, 7);
    }
}

START_TEST(many_points_agree_with_each_alone)
{
    seed(_i);
    const gsf_orbit *orbit = test_orbit(orbits[_i][0], orbits[_i][1], orbits[_i][2], orbits[_i][3]);
    const gsf_options *options = test_options(1e-4);
    const gsf_weyl *weyl = test_weyl(orbit, options);
    const gsf_hertz *hertz = test_hertz(orbit, options);
    const gsf_metric *metric = test_metric(hertz);
    gsf_point points[POINTS];
    gsf_status statuses[POINTS];
    gsf_complex_estimate psi[POINTS], potential[POINTS], alone;
    static gsf_metric_value h[POINTS], one;
    draw_points(points);
    assert_ok(gsf_weyl_evaluate_many(weyl, -2, POINTS, points, psi, statuses, &error));
    assert_ok(gsf_hertz_evaluate_many(hertz, POINTS, points, potential, statuses, &error));
    assert_ok(gsf_metric_evaluate_many(metric, _i % 2, POINTS, points, h, statuses, &error));
    for (int i = 0; i < POINTS; i += _i ? 5 : 1) {
        assert_ok(gsf_weyl_evaluate(weyl, -2, &points[i], &alone, &error));
        assert_near(complex_of(psi[i]), complex_of(alone), psi[i].error + alone.error);
        assert_ok(gsf_hertz_evaluate(hertz, &points[i], &alone, &error));
        assert_near(complex_of(potential[i]), complex_of(alone), potential[i].error + alone.error);
        assert_ok(gsf_metric_evaluate(metric, &points[i], &one, &error));
        for (int c = 0; c < 16; c++) {
            const gsf_estimate u = h[i].h[c / 4][c % 4], v = one.h[c / 4][c % 4];
            const gsf_complex_estimate du = h[i].dtetrad[c / 4][c % 4][3],
                                       dv = one.dtetrad[c / 4][c % 4][3];
            assert_near(u.value, v.value, u.error + v.error);
            assert_near(complex_of(du), complex_of(dv), du.error + dv.error);
            ck_assert(isfinite(u.error) && isfinite(du.error) == _i % 2 &&
                      isinf(h[i].ddh[0][0][0][0].error));
        }
    }
}
END_TEST

/* The second point is inside the horizon, and the last is on the body's sphere. */
START_TEST(packed_values_unpack_to_the_same)
{
    const gsf_metric *metric =
        test_metric(test_hertz(test_orbit(0.9, 8, 0, 1), test_options(1e-3)));
    const gsf_point points[] = {{0, 30, 1, 0}, {0, 1, 1, 0}, {1, 3, 2, 1}, {0, 8, 1, 0}};
    enum { N = COUNT(points) };
    const int numbers = (const int[]){10, 50, 150}[_i];
    gsf_status statuses[N];
    static gsf_metric_value whole[N], unpacked[N];
    gsf_estimate *packed = malloc(N * numbers * sizeof *packed);
    free_after_test(packed, free);
    assert_status(gsf_metric_evaluate_many(metric, _i, N, points, whole, statuses, &error),
                  GSF_TOLERANCE_NOT_MET);
    assert_status(gsf_metric_evaluate_packed(metric, _i, N, points, packed, statuses, &error),
                  GSF_TOLERANCE_NOT_MET);
    assert_ok(gsf_metric_unpack(metric, _i, N, points, packed, unpacked, &error));
    for (size_t i = 0; i < N * (sizeof *whole / sizeof(double)); i++)
        if (((double *)whole)[i] != ((double *)unpacked)[i])
            ck_abort_msg("number %zu differs", i);
    for (int i = 0; i < N; i++) {
        const gsf_estimate u = packed[i * numbers + 6], v = whole[i].h[1][3];
        ck_assert(u.value == v.value && u.error == v.error && isfinite(u.error) == (i % 2 == 0));
    }
}
END_TEST

START_TEST(a_bad_point_spoils_no_other)
{
    const gsf_weyl *weyl = test_weyl(test_orbit(0.9, 8, 0, 1), test_options(1e-6));
    const gsf_point points[] = {{0, 20, 1, 0},   {0, 1, 1, 0}, {0, 8, PI / 2, 0},
                                {0, 20, NAN, 0}, {0, 8, 1, 2}, {0, 8, PI / 2, 0.01}};
    const gsf_status expected[] = {
        GSF_OK, GSF_INVALID_ARGUMENT, GSF_INVALID_ARGUMENT, GSF_INVALID_ARGUMENT,
        GSF_OK, GSF_TOLERANCE_NOT_MET};
    gsf_complex_estimate psi[COUNT(points)];
    gsf_status statuses[COUNT(points)];
    assert_status(gsf_weyl_evaluate_many(weyl, 2, COUNT(points), points, psi, statuses, &error),
                  GSF_TOLERANCE_NOT_MET);
    assert_message("4 of 6 points failed or missed; point 1: r = 1 must be outside the horizon");
    for (int i = 0; i < COUNT(points); i++) {
        ck_assert_int_eq(statuses[i], expected[i]);
        ck_assert((psi[i].error <= 1e-6 * cabs(complex_of(psi[i]))) == (expected[i] == GSF_OK));
    }
    assert_ok(gsf_weyl_evaluate_many(weyl, 2, 0, points, psi, statuses, &error));
}
END_TEST

static int count_reports(const gsf_progress *progress, void *sums)
{
    *(int *)sums += progress->l == 5;
    return 0;
}

/* Each sum reports once when it reaches its first checkpoint. */
START_TEST(a_ring_of_points_takes_one_sum)
{
    int sums = 0;
    gsf_options *options = test_options(1e-3);
    assert_ok(gsf_options_set_progress(options, count_reports, &sums, &error));
    gsf_point points[50];
    gsf_status statuses[50];
    static gsf_metric_value h[50];
    for (int i = 0; i < 50; i++)
        points[i] = (gsf_point){0, 20, 1, i};
    const gsf_metric *metric = test_metric(test_hertz(test_orbit(0.9, 8, 0, 1), options));
    assert_ok(gsf_metric_evaluate_many(metric, 2, 50, points, h, statuses, &error));
    ck_assert(sums >= 1 && sums <= 2);
}
END_TEST

SUITE(points)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_loop_test(quick, many_points_agree_with_each_alone, 0, 1);
    tcase_add_loop_test(slow, many_points_agree_with_each_alone, 1, COUNT(orbits));
    tcase_add_loop_test(quick, packed_values_unpack_to_the_same, 0, 3);
    tcase_add_test(slow, a_bad_point_spoils_no_other);
    tcase_add_test(quick, a_ring_of_points_takes_one_sum);
}
