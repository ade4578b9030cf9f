/* Waveforms as an observer asks for them: on the sky, by modes, and to one tolerance. */
#include "support.h"

static gsf_strain strain_at(const gsf_waveform *waveform, double t)
{
    gsf_strain h;
    assert_ok(gsf_waveform_evaluate(waveform, 1, &t, &h, &error));
    return h;
}

static void free_waveform(void *waveform)
{
    gsf_waveform_free(waveform);
}

static gsf_waveform *observe(const gsf_inspiral *inspiral, gsf_inspiral_use use, size_t count,
                             const gsf_mode_index *modes, const gsf_options *options,
                             gsf_status expected)
{
    gsf_waveform *waveform;
    assert_status(gsf_waveform_observe(inspiral, use, INFINITY, NULL, &(gsf_view){1, 2, 0.3}, count,
                                       modes, options, &waveform, &error),
                  expected);
    free_after_test(waveform, free_waveform);
    return waveform;
}

typedef struct {
    double x, y, z;
} vector;

static vector direction(double theta, double phi)
{
    return (vector){sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)};
}

static double dot(vector u, vector v)
{
    return u.x * v.x + u.y * v.y + u.z * v.z;
}

/* Of length 1. */
static vector cross(vector u, vector v)
{
    const vector w = {u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z, u.x * v.y - u.y * v.x};
    const double length = sqrt(dot(w, w));
    return (vector){w.x / length, w.y / length, w.z / length};
}

/*
 * The axes of docs/waveforms.md, in ecliptic coordinates. With the position along the two axes of
 * polarization, h+ + i hx is the second derivative of (first + i second)^2.
 */
START_TEST(the_quadrupole_formula_on_the_sky)
{
    seed(_i);
    double angle[4];
    for (int i = 0; i < 4; i++)
        angle[i] = uniform(0, i % 2 ? 2 * PI : PI);
    const vector sky = direction(angle[0], angle[1]), z = direction(angle[2], angle[3]);
    const vector x = cross(sky, z), y = cross(z, x);
    const vector east = cross((vector){0, 0, 1}, sky), south = cross(east, sky);
    const double p = 1e8, t = 2e12, h = 1e9;
    const gsf_orbit *orbit = test_orbit(0.5, p, 0.2, _i % 2 ? -0.6 : 0.4);
    const gsf_phases start = {1, 2, 3};
    double complex second = 0;
    for (int k = -1; k <= 1; k++) {
        gsf_orbit_state state;
        assert_ok(gsf_orbit_evaluate_from(orbit, &start, t + k * h, &state, &error));
        const vector n = direction(state.position.theta, state.position.phi);
        const double complex along[3] = {dot(x, east) + I * dot(x, south),
                                         dot(y, east) + I * dot(y, south),
                                         dot(z, east) + I * dot(z, south)};
        const double complex seen =
            state.position.r * (n.x * along[0] + n.y * along[1] + n.z * along[2]);
        second += (k ? 1 : -2) * seen * seen / (h * h);
    }
    gsf_view view;
    gsf_waveform *waveform;
    assert_ok(gsf_view_from_sky(angle[0], angle[1], angle[2], angle[3], &view, &error));
    assert_ok(gsf_waveform_observe_geodesic(orbit, &start, &view, 0, NULL, test_options(1e-4),
                                            &waveform, &error));
    const gsf_strain found = strain_at(waveform, t);
    gsf_waveform_free(waveform);
    assert_near(p * (found.plus + I * found.cross), p * second, 3e-3);
}
END_TEST

/* A circle's quadrupole has the modes m = 1 and 2. The mirror of one will do as well as itself. */
START_TEST(chosen_modes_add_up)
{
    const gsf_inspiral_plan plan = {0.9, 12, 0, _i ? -1 : 1, 1e-2, .duration = 3000};
    const gsf_inspiral *inspiral = test_planned(plan, NULL, test_options(1e-7));
    gsf_options *options = test_options(1e-5);
    const gsf_mode_index modes[] = {{2, 2, 0, 0}, {2, -1, 0, 0}};
    const gsf_strain sum =
        strain_at(observe(inspiral, GSF_INSPIRAL_FIXED, 2, modes, options, GSF_OK), 2000);
    assert_ok(gsf_options_set_lmax(options, 2, &error));
    const gsf_strain whole = strain_at(
        observe(inspiral, GSF_INSPIRAL_FIXED, 0, NULL, options, GSF_TOLERANCE_NOT_MET), 2000);
    assert_near(sum.plus + I * sum.cross, whole.plus + I * whole.cross, 1e-5);
    ck_assert(sum.error < 1e-5);
}
END_TEST

/* The last of 40000 turns. A fixed inspiral that is too rough says so, and its error holds. */
START_TEST(the_tolerance_holds_to_the_plunge)
{
    const gsf_inspiral *rough =
        test_inspiral(test_orbit(0, 9.46, 0, 1), 1e-5, 0, test_options(1e-6));
    const gsf_options *options = test_options(1e-3);
    const gsf_waveform *fixed =
        observe(rough, GSF_INSPIRAL_FIXED, 0, NULL, options, GSF_TOLERANCE_NOT_MET);
    assert_message("the phases of the inspiral");
    assert_message("own tolerance is too loose");
    const gsf_waveform *refined = observe(rough, GSF_INSPIRAL_REFINED, 0, NULL, options, GSF_OK);
    double first, last;
    assert_ok(gsf_waveform_span(fixed, &first, &last, &error));
    const gsf_strain good = strain_at(refined, last), poor = strain_at(fixed, last);
    ck_assert(first == 0 && good.error < 1e-3 * 4 / 6);
    assert_near(poor.plus, good.plus, poor.error);

    const double times[2] = {last - 100, last + 100};
    gsf_strain h[2];
    assert_status(gsf_waveform_evaluate(refined, 2, times, h, &error), GSF_INVALID_ARGUMENT);
    assert_ok(gsf_waveform_evaluate_padded(refined, 2, times, h, &error));
    ck_assert(h[0].plus == strain_at(refined, times[0]).plus && h[1].plus == 0 && h[1].cross == 0);
}
END_TEST

typedef struct {
    int reports;
    double modes;
    bool went_back, foresaw;
} progress_log;

static int note_progress(const gsf_progress *progress, void *context)
{
    progress_log *log = context;
    log->reports++;
    log->went_back |= progress->modes < log->modes;
    log->foresaw |= progress->remaining > 0;
    log->modes = progress->modes;
    return 0;
}

START_TEST(progress_runs_through_the_whole_job)
{
    const gsf_inspiral_plan plan = {0.5, 20, 0, 1, 1e-4, .duration = 1e6};
    const gsf_inspiral *inspiral = test_planned(plan, NULL, test_options(1e-2));
    gsf_options *options = test_options(1e-3);
    progress_log log = {0};
    assert_ok(gsf_options_set_progress(options, note_progress, &log, &error));
    observe(inspiral, GSF_INSPIRAL_REFINED, 0, NULL, options, GSF_OK);
    ck_assert(log.reports > 10 && log.foresaw && !log.went_back);
}
END_TEST

SUITE(observer)
{
    TCase *quick = quick_case(suite);
    tcase_add_loop_test(quick, the_quadrupole_formula_on_the_sky, 0, 4);
    tcase_add_loop_test(quick, chosen_modes_add_up, 0, 2);
    tcase_add_test(slow_case(suite), the_tolerance_holds_to_the_plunge);
    tcase_add_test(quick, progress_runs_through_the_whole_job);
}
