/* Regularization of sequences whose sums are known. */
#include "support.h"

#include <gsl/gsl_sf_zeta.h>

enum { MOST = 1000 };
static gsf_estimate modes[MOST + 1];

/* The sum, or coefficient k if k >= 0. */
static gsf_estimate fit(int lmax, int power, int step, size_t count, const gsf_estimate *known,
                        int k)
{
    gsf_modesum *sum;
    gsf_estimate value;
    assert_ok(gsf_modesum_create(lmax, modes, power, step, count, known, &sum, &error));
    assert_ok(k < 0 ? gsf_modesum_total(sum, &value, &error)
                    : gsf_modesum_coefficient(sum, k, &value, &error));
    gsf_modesum_free(sum);
    return value;
}

START_TEST(known_and_matched_parameters_give_the_same_sum)
{
    for (int l = 0; l <= 40; l++)
        modes[l] = (gsf_estimate){3 + 1 / (pow(l + 0.5, 2) + 1), 0};
    const gsf_estimate matched = fit(40, 0, 2, 0, NULL, -1),
                       known = fit(40, 0, 2, 1, &(gsf_estimate){3, 0}, -1);
    assert_estimate(matched, PI / 2 * tanh(PI), 1e-11, 0);
    assert_estimate(known, PI / 2 * tanh(PI), 1e-12, 0);
    const gsf_estimate third = fit(40, 0, 2, 0, NULL, 2);
    assert_estimate(third, -1.0, 1e-5, 0);
}
END_TEST

START_TEST(every_power_from_one_over_l_up_is_subtracted)
{
    for (int l = 0; l <= 30; l++) {
        const double big_l = l + 0.5;
        modes[l] = (gsf_estimate){2 * big_l - 1 + 0.5 / big_l + pow(big_l, -3), 0};
    }
    const gsf_estimate total = fit(30, 1, 1, 0, NULL, -1), inverse = fit(30, 1, 1, 0, NULL, 2);
    assert_estimate(total, gsl_sf_hzeta(3, 0.5), 1e-9, 0);
    assert_estimate(inverse, 0.5, 1e-8, 0);
}
END_TEST

/* A tail, a part that falls geometrically, and noise of the stated size. */
START_TEST(the_estimate_covers_the_error)
{
    seed(_i);
    const int lmax = _i % 10 ? pick(12, 80) : MOST;
    const double width = uniform(0.3, 3), ratio = uniform(0.1, 0.5),
                 noise = pow(10, uniform(-15, -8));
    for (int l = 0; l <= lmax; l++)
        modes[l] = (gsf_estimate){-0.3 + 1 / (pow(l + 0.5, 2) + width * width) + pow(ratio, l) +
                                      uniform(-noise, noise),
                                  noise};
    const gsf_estimate total = fit(lmax, 0, 2, _i % 2, &(gsf_estimate){-0.3, 0}, -1);
    assert_estimate(total, PI * tanh(PI * width) / (2 * width) + 1 / (1 - ratio), 0.1, 0);
}
END_TEST

START_TEST(too_few_modes_give_an_infinite_error)
{
    for (int l = 0; l <= 3; l++)
        modes[l] = (gsf_estimate){1 + pow(l + 0.5, -2), 0};
    const gsf_estimate total = fit(3, 0, 2, 0, NULL, -1);
    ck_assert(isfinite(total.value) && isinf(total.error));
}
END_TEST

SUITE(modesum)
{
    TCase *quick = quick_case(suite);
    tcase_add_test(quick, known_and_matched_parameters_give_the_same_sum);
    tcase_add_test(quick, every_power_from_one_over_l_up_is_subtracted);
    tcase_add_loop_test(quick, the_estimate_covers_the_error, 0, 60);
    tcase_add_test(quick, too_few_modes_give_an_infinite_error);
}
