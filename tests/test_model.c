/* Models: how they are built and kept, and what they serve. */
#include "support.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

static void free_model(void *model)
{
    gsf_model_free(model);
}

static gsf_model *test_model(gsf_box box, double tolerance, double amplitude_tolerance)
{
    gsf_model *model;
    assert_ok(gsf_model_create(&box, amplitude_tolerance, test_options(tolerance), &model, &error));
    free_after_test(model, free_model);
    return model;
}

/* gsf-calc model --a 0.5 --p 1000:1010 --e 0.1:0.11 --amplitudes 1e-2 */
static gsf_model *stored_model(void)
{
    gsf_model *model;
    assert_ok(gsf_model_load(SOURCE_DIRECTORY "/tests/data/model-1.model", &model, &error));
    free_after_test(model, free_model);
    return model;
}

static unsigned char *bytes_of(const gsf_model *model, size_t *size)
{
    assert_ok(gsf_model_to_bytes(model, 0, NULL, size, &error));
    unsigned char *bytes = malloc(*size);
    free_after_test(bytes, free);
    assert_ok(gsf_model_to_bytes(model, *size, bytes, size, &error));
    return bytes;
}

static void assert_rates(const gsf_model *model, const gsf_orbit *orbit, double tolerance)
{
    gsf_rates found, truth;
    assert_ok(gsf_rates_from_model(orbit, model, &found, &error));
    assert_ok(gsf_rates_average(orbit, test_options(1e-9), &truth, &error));
    assert_estimate(found.pdot, truth.pdot.value, tolerance, truth.pdot.error);
    assert_near(found.eccdot.value, truth.eccdot.value, found.eccdot.error + truth.eccdot.error);
    assert_near(found.xdot.value, truth.xdot.value, found.xdot.error + truth.xdot.error);
}

/* The box is cut at the innermost stable circle, which runs from 4.2 to 3.8. */
START_TEST(a_model_gives_the_inspiral_of_the_fluxes)
{
    const gsf_model *model = test_model((gsf_box){{0.5, 0.6}, {3, 9}, {0, 0}, {1, 1}, 0}, 1e-6, 0);
    assert_rates(model, test_orbit(0.53, 7.7, 0, 1), 2e-6);
    const gsf_inspiral_plan plan = {0.57, 0, 0, 1, 1e-5, .time_to_plunge = 3e6};
    const gsf_inspiral *inspiral[2] = {test_planned(plan, model, NULL),
                                       test_planned(plan, NULL, test_options(1e-8))};
    gsf_estimate p[2];
    gsf_inspiral_state end[2];
    for (int i = 0; i < 2; i++) {
        assert_ok(gsf_inspiral_initial_p(inspiral[i], &p[i], &error));
        assert_ok(gsf_inspiral_sample(inspiral[i], 1, &end[i], &error));
    }
    assert_estimate(p[0], p[1].value, 1e-5, p[1].error);
    assert_estimate(end[0].phase_phi, end[1].phase_phi.value, 1e-5, end[1].phase_phi.error);
    ck_assert_int_eq(gsf_inspiral_flux_count(inspiral[0]), 0);
}
END_TEST

static gsf_strain strain_of(gsf_inspiral_plan plan, const gsf_model *model, double tolerance)
{
    gsf_waveform *waveform;
    gsf_strain h;
    assert_ok(gsf_waveform_observe(test_planned(plan, model, test_options(1e-2)),
                                   GSF_INSPIRAL_REFINED, INFINITY, model, &(gsf_view){1, 2, 3}, 0,
                                   NULL, test_options(tolerance), &waveform, &error));
    assert_ok(gsf_waveform_evaluate(waveform, 1, &plan.duration, &h, &error));
    gsf_waveform_free(waveform);
    return h;
}

static void assert_wave(const gsf_model *model, gsf_inspiral_plan plan)
{
    const gsf_strain found = strain_of(plan, model, 1e-2), truth = strain_of(plan, NULL, 1e-4);
    assert_near(found.plus, truth.plus, found.error);
    assert_near(found.cross, truth.cross, found.error);
    ck_assert(found.error < 1e-2 * 4 / plan.p);
}

START_TEST(a_stored_model_serves_rates_and_waves)
{
    const gsf_model *model = stored_model();
    assert_rates(model, test_orbit(0.5, 1003, 0.104, 1), 2e-6);
    assert_wave(model,
                (gsf_inspiral_plan){0.5, 1009, 0.108, 1, 0.1, .duration = 2e9, .start = {1, 2, 3}});
}
END_TEST

/* The box holds both senses, and the inspiral passes from one to the other. */
START_TEST(a_model_is_smooth_through_the_polar_orbit)
{
    const gsf_model *model =
        test_model((gsf_box){{0.9, 0.9}, {300, 310}, {0, 0}, {-0.01, 0.01}, 0}, 1e-6, 1e-2);
    assert_rates(model, test_orbit(0.9, 301, 0, -0.004), 2e-6);
    assert_wave(model,
                (gsf_inspiral_plan){0.9, 309, 0, 1e-7, 1, .duration = 1e7, .start = {0, 2, 3}});
}
END_TEST

/* The phase is 6e4, so the smaller step changes it by only 1e-5. */
START_TEST(finite_differences_converge)
{
    const gsf_model *model = stored_model();
    double slope[2];
    for (int i = 0; i < 2; i++) {
        const double step = i ? 1e-7 : 1e-5;
        gsf_inspiral_plan plan = {0.5, 1009 + step, 0.108, 1, 0.1, .duration = 2e9};
        slope[i] = strain_of(plan, model, 1e-2).plus;
        plan.p -= 2 * step;
        slope[i] = (slope[i] - strain_of(plan, model, 1e-2).plus) / (2 * step);
    }
    assert_relative(slope[1], slope[0], 1e-3);
}
END_TEST

START_TEST(leaving_the_box_says_where)
{
    const gsf_model *model = stored_model();
    gsf_inspiral *inspiral;
    gsf_inspiral_plan plan = {0.5, 1009, 0.101, 1, 0.1, .duration = 1e12};
    assert_status(gsf_inspiral_solve(&plan, model, NULL, &inspiral, &error), GSF_INVALID_ARGUMENT);
    assert_message("leaves the box at t = ");
    assert_message(", 0.1, 1): the model has no e below 0.1");
    plan.a = 0.6;
    assert_status(gsf_inspiral_solve(&plan, model, NULL, &inspiral, &error), GSF_INVALID_ARGUMENT);
    assert_message("the model has a = 0.5 alone");
}
END_TEST

/* Replaces a model by that of the next round, and returns false if it is finished. */
static bool refine_by_hand(gsf_model **model)
{
    enum { MOST = 64 };
    static unsigned char bytes[MOST * 256];
    gsf_model_point points[MOST];
    size_t count, used = 0, size = 0;
    assert_ok(gsf_model_wanted(*model, &count, MOST, points, &error));
    ck_assert_uint_le(count, MOST);
    for (size_t i = 0; i < count; i++, used += size) {
        gsf_sample *sample;
        assert_ok(gsf_sample_create(&points[i], NULL, &sample, &error));
        assert_ok(gsf_sample_to_bytes(sample, sizeof bytes - used, bytes + used, &size, &error));
        gsf_sample_free(sample);
    }
    gsf_model *next;
    if (count == 0)
        return false;
    assert_status(gsf_model_refine(*model, used - size, bytes + size, &next, &error), GSF_BAD_DATA);
    assert_ok(gsf_model_refine(*model, used, bytes, &next, &error));
    gsf_model_free(*model);
    *model = next;
    return true;
}

START_TEST(rounds_give_the_same_model)
{
    const gsf_box box = {{0.9, 0.9}, {20, 30}, {0, 0}, {-1, -1}, 0};
    gsf_model *model;
    assert_ok(gsf_model_begin(&box, 0, test_options(1e-7), &model, &error));
    int rounds = 0;
    while (refine_by_hand(&model))
        rounds++;
    size_t size[2];
    const unsigned char *by_hand = bytes_of(model, &size[0]);
    const unsigned char *whole = bytes_of(test_model(box, 1e-7, 0), &size[1]);
    gsf_model_free(model);
    ck_assert(rounds > 2 && size[0] == size[1] && memcmp(by_hand, whole, size[0]) == 0);
}
END_TEST

static void set_checksum(unsigned char *bytes, size_t size)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size - 4; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320U : 0);
    }
    for (int i = 0; i < 4; i++)
        bytes[size - 4 + i] = (unsigned char)(~crc >> 8 * i);
}

/* With a right checksum, damage is refused or gives a model that can be used without harm. */
START_TEST(damage_is_found)
{
    size_t size;
    unsigned char *bytes = bytes_of(stored_model(), &size);
    const gsf_orbit *orbit = test_orbit(0.5, 1003, 0.104, 1);
    gsf_model *model;
    assert_status(gsf_model_from_bytes(size - 1, bytes, &model, &error), GSF_BAD_DATA);
    assert_message("cut short");
    seed(1);
    int refused = 0;
    for (int i = 0; i < 200; i++) {
        const int place = pick(20, (int)size - 5), flip = 1 << pick(0, 7);
        bytes[place] ^= flip;
        assert_status(gsf_model_from_bytes(size, bytes, &model, &error), GSF_BAD_DATA);
        set_checksum(bytes, size);
        gsf_rates rates;
        refused += gsf_model_from_bytes(size, bytes, &model, &error) == GSF_BAD_DATA;
        gsf_rates_from_model(orbit, model, &rates, &error);
        gsf_model_free(model);
        bytes[place] ^= flip;
        set_checksum(bytes, size);
    }
    ck_assert_int_gt(refused, 5);
}
END_TEST

/* Each number of a plan in turn. */
START_TEST(an_extreme_plan_gives_a_result_or_a_reason)
{
    static const double extremes[] = {NAN,    INFINITY, -INFINITY, DBL_MAX, 5e-324,
                                      1e-100, -1e-30,   0,         1,       -1e99};
    const gsf_model *model = stored_model();
    for (int i = 0; i < COUNT(extremes); i++) {
        gsf_inspiral_plan plan = {0.5, 1009, 0.108, 1, 1e-5, .duration = 1e6};
        double *const numbers[] = {&plan.a,       &plan.p,          &plan.e,
                                   &plan.x,       &plan.mass_ratio, &plan.duration,
                                   &plan.end_gap, &plan.start.q_r,  &plan.time_to_plunge};
        plan.p = numbers[_i] == &plan.time_to_plunge ? 0 : plan.p;
        *numbers[_i] = extremes[i];
        gsf_inspiral *inspiral;
        gsf_inspiral_state end;
        error.message[0] = '\0';
        if (gsf_inspiral_solve(&plan, model, NULL, &inspiral, &error) != GSF_OK) {
            ck_assert(!inspiral && strlen(error.message) > 10);
            continue;
        }
        assert_ok(gsf_inspiral_sample(inspiral, 1, &end, &error));
        gsf_inspiral_free(inspiral);
        ck_assert(isfinite(end.p.value + end.p.error + end.phase_phi.value + end.phase_phi.error));
    }
}
END_TEST

SUITE(model)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_test(slow, a_model_gives_the_inspiral_of_the_fluxes);
    tcase_add_test(quick, a_stored_model_serves_rates_and_waves);
    tcase_add_test(slow, a_model_is_smooth_through_the_polar_orbit);
    tcase_add_test(quick, finite_differences_converge);
    tcase_add_test(quick, leaving_the_box_says_where);
    tcase_add_test(quick, rounds_give_the_same_model);
    tcase_add_test(quick, damage_is_found);
    tcase_add_loop_test(quick, an_extreme_plan_gives_a_result_or_a_reason, 0, 9);
}
