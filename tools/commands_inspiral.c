/* The commands for the evolution of an orbit and its waveform. They are in double precision alone.
 */
#include "values.h"
#include "watch.h"

#include <math.h>

static void put_rates(const task *t, const gsf_rates *rates)
{
    put_estimate(t, "pdot", rates->pdot);
    put_estimate(t, "eccdot", rates->eccdot);
    put_estimate(t, "xdot", rates->xdot);
}

static gsf_status put_osculating(const task *t, double q_r, double q_theta)
{
    gsf_rates rates;
    const gsf_status status =
        gsf_rates_osculating(t->force->gravity, GSF_FORCE_TOTAL, q_r, q_theta, &rates, t->error);
    if (status == GSF_OK)
        put_rates(t, &rates);
    return status;
}

gsf_status run_rates(const task *t)
{
    static const table_column table[] = {
        PHASE_COLUMNS, {"pdot", "dp/dt", ""}, {"eccdot", "de/dt", ""}, {"xdot", "dx/dt", ""}, {0}};
    if (!t->args->given[FLAG_OSCULATING]) {
        gsf_rates rates;
        const gsf_status status = gsf_rates_average(t->orbit, t->options, &rates, t->error);
        if (has_result(status))
            put_rates(t, &rates);
        return status;
    }
    phase_samples samples;
    gsf_status status = double_count_samples(t, &samples);
    if (status == GSF_OK)
        status = double_obtain_force(t);
    if (!has_result(status))
        return status;
    put_choice(t, FLAG_GAUGE);
    t->out->table = samples.radial ? table : NULL;
    return worse(status, double_put_samples(t, samples, put_osculating));
}

/* Refuses a flag that is not above 0, or so extreme that a product of them would overflow. */
static gsf_status check_positive(const task *t)
{
    static const flag flags[] = {FLAG_MASS, FLAG_DISTANCE, FLAG_DT, FLAG_DURATION, FLAG_END_GAP};
    for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) {
        const double value = real_flag(t, flags[i]);
        if (t->args->given[flags[i]] && !(value >= 1e-100 && value <= 1e100))
            return FAIL(t, GSF_INVALID_ARGUMENT, "--%s %g must be %s", flag_name(flags[i]), value,
                        value > 0 ? "from 1e-100 to 1e100" : "above 0");
    }
    return GSF_OK;
}

/* The hole's mass in the unit of time. */
static double time_unit(const task *t)
{
    return t->args->given[FLAG_MASS] ? real_flag(t, FLAG_MASS) * GSF_SOLAR_MASS_SECONDS : 1;
}

static gsf_status evolve(const task *t, gsf_inspiral **inspiral, gsf_inspiral_state *end)
{
    if (real_flag(t, FLAG_T) < 0)
        return FAIL(t, GSF_INVALID_ARGUMENT, "--t %g is before the start of the inspiral",
                    real_flag(t, FLAG_T));
    const gsf_status status =
        gsf_inspiral_create(t->orbit, &t->phases, real_flag(t, FLAG_MASS_RATIO),
                            real_flag(t, FLAG_END_GAP), t->options, inspiral, t->error);
    gsf_inspiral_sample(*inspiral, 1, end, NULL);
    return status;
}

static gsf_estimate in_time_unit(const task *t, gsf_estimate time)
{
    return (gsf_estimate){time.value * time_unit(t), time.error * time_unit(t)};
}

static void put_moment(const task *t, const gsf_inspiral_state *state)
{
    put_estimate(t, "t", in_time_unit(t, state->t));
    put_estimate(t, "p", state->p);
    put_estimate(t, "e", state->e);
    put_estimate(t, "x", state->x);
    put_estimate(t, "phase_r", state->phase_r);
    put_estimate(t, "phase_theta", state->phase_theta);
    put_estimate(t, "phase_phi", state->phase_phi);
}

gsf_status run_inspiral(const task *t)
{
    enum { DEFAULT_MOMENTS = 16 };
    static const table_column table[] = {{"t", "t", ""},
                                         {"p", "p", ""},
                                         {"e", "e", ""},
                                         {"x", "x", ""},
                                         {"phase_r", "Phi_r", ""},
                                         {"phase_theta", "Phi_theta", ""},
                                         {"phase_phi", "Phi_phi", ""},
                                         {0}};
    gsf_inspiral *inspiral = NULL;
    gsf_inspiral_state state = {0};
    gsf_status status = check_positive(t);
    if (status == GSF_OK)
        status = evolve(t, &inspiral, &state);
    if (!has_result(status))
        return status;
    put_real(t, "mass_ratio", "", real_flag(t, FLAG_MASS_RATIO));
    record_add_word(t->out, "time_unit", t->args->given[FLAG_MASS] ? "s" : "M");
    put_estimate(t, "duration", in_time_unit(t, state.t));
    record_add_integer(t->out, "fluxes", "", gsf_inspiral_flux_count(inspiral));
    if (t->args->given[FLAG_T]) {
        const double time = real_flag(t, FLAG_T), end = in_time_unit(t, state.t).value;
        if (time <= end) {
            gsf_inspiral_evaluate(inspiral, time / time_unit(t), &state, NULL);
            put_moment(t, &state);
        } else {
            status =
                FAIL(t, GSF_INVALID_ARGUMENT,
                     "--t %.17g must be from 0 to the end of the inspiral at %.17g", time, end);
        }
    } else {
        const int count =
            t->args->given[FLAG_SAMPLES] ? t->args->integer[FLAG_SAMPLES] : DEFAULT_MOMENTS;
        t->out->columns = true;
        t->out->table = table;
        for (int i = 0; i < count && (i < 1024 || !interrupted()); i++) {
            gsf_inspiral_sample(inspiral, count > 1 ? (double)i / (count - 1) : 1, &state, NULL);
            put_moment(t, &state);
        }
    }
    gsf_inspiral_free(inspiral);
    return status;
}

static gsf_status put_amplitude(const task *t)
{
    const int *n = t->args->integer;
    const gsf_mode_index index = {n[FLAG_L], n[FLAG_M], n[FLAG_K], n[FLAG_N]};
    gsf_complex_estimate amplitude;
    /* One mode is cheap, so it has the default of the other commands. */
    if (!t->args->given[FLAG_TOL])
        gsf_options_set_tolerance(t->options, 1e-8, NULL);
    const gsf_status status =
        gsf_strain_amplitudes(t->orbit, t->options, 1, &index, &amplitude, t->error);
    if (!has_result(status))
        return status;
    put_real(t, "omega", "",
             index.m * orbit_value(t->orbit, GSF_ORBIT_OMEGA_PHI) +
                 index.k * orbit_value(t->orbit, GSF_ORBIT_OMEGA_THETA) +
                 index.n * orbit_value(t->orbit, GSF_ORBIT_OMEGA_R));
    put_complex(t, "amplitude", amplitude);
    put_choice(t, FLAG_BASIS);
    return status;
}

/* The times start + i step up to the end, in the unit of the flags. */
typedef struct {
    double start, step, end;
} time_grid;

static time_grid choose_times(const task *t)
{
    enum { DEFAULT_STEPS = 1000, STEPS_PER_TURN = 30 };
    const bool *given = t->args->given;
    const double e = orbit_value(t->orbit, GSF_ORBIT_E);
    /* Kepler's angular velocity at periastron. An inspiral ends far faster than it starts. */
    const double fastest =
        orbit_value(t->orbit, GSF_ORBIT_OMEGA_THETA) * sqrt(1 + e) / pow(1 - e, 1.5);
    time_grid grid = {real_flag(t, FLAG_T), TURN / (STEPS_PER_TURN * fastest), INFINITY};
    grid.step = given[FLAG_DT]
                    ? real_flag(t, FLAG_DT)
                    : time_unit(t) * fmin(grid.step, given[FLAG_MASS_RATIO] ? 2 : INFINITY);
    if (given[FLAG_DURATION] || !given[FLAG_MASS_RATIO])
        grid.end = grid.start +
                   (given[FLAG_DURATION] ? real_flag(t, FLAG_DURATION) : DEFAULT_STEPS * grid.step);
    return grid;
}

/* Makes the waveform of an inspiral, and brings the end of the times within it. */
static gsf_status waveform_of_inspiral(const task *t, time_grid *grid, gsf_waveform **waveform)
{
    gsf_inspiral *inspiral = NULL;
    gsf_inspiral_state end = {0};
    /* The library would see a bad direction only after the inspiral. */
    const double theta = real_flag(t, FLAG_THETA), phi = real_flag(t, FLAG_PHI);
    if (!(theta >= 0 && theta <= TURN / 2))
        return FAIL(t, GSF_INVALID_ARGUMENT, "theta = %.17g must be from 0 to pi", theta);
    if (!(fabs(phi) <= 1e9))
        return FAIL(t, GSF_INVALID_ARGUMENT, "phi = %g must be within 1e+09 of 0", phi);
    gsf_status status =
        gsf_options_set_tolerance(t->options, real_flag(t, FLAG_INSPIRAL_TOL), t->error);
    if (status == GSF_OK)
        status = evolve(t, &inspiral, &end);
    if (!has_result(status))
        return status;
    grid->end = fmin(grid->end, in_time_unit(t, end.t).value);
    gsf_options_set_tolerance(t->options, real_flag(t, FLAG_TOL), NULL);
    if (grid->start > grid->end)
        status = FAIL(t, GSF_INVALID_ARGUMENT, "--t %g is after the end of the inspiral at %.17g",
                      grid->start, grid->end);
    else
        status =
            worse(status, gsf_waveform_create_inspiral(inspiral, grid->end / time_unit(t), theta,
                                                       phi, t->options, waveform, t->error));
    gsf_inspiral_free(inspiral);
    return status;
}

static void print_strain(format f, double time, gsf_strain h, double scale)
{
    const double plus = scale * h.plus, cross = scale * h.cross, error = 1.005 * scale * h.error;
    if (f == FORMAT_JSON)
        printf("{\"t\": %.17g, \"h_plus\": %.17g, \"h_cross\": %.17g, \"h_err\": %.3g}\n", time,
               plus, cross, fmin(error, 1e300));
    else
        printf(f == FORMAT_CSV ? "%.17g,%.17g,%.17g,%.3g\n" : "%-20.17g %24.16e %24.16e %9.2e\n",
               time, plus, cross, error);
}

/* Prints as it goes, so that a long signal takes no more memory than a short one. */
static gsf_status print_waveform(const task *t, const gsf_waveform *waveform, time_grid grid)
{
    enum { PIECE = 1024 };
    const format f = (format)t->args->integer[FLAG_FORMAT];
    const double scale = !t->args->given[FLAG_DISTANCE]
                             ? 1
                             : real_flag(t, FLAG_MASS_RATIO) * real_flag(t, FLAG_MASS) *
                                   GSF_SOLAR_MASS_GIGAPARSECS / real_flag(t, FLAG_DISTANCE);
    const double count = floor((grid.end - grid.start) / grid.step * (1 + 1e-15)) + 1,
                 unit = time_unit(t);
    if (!(count < 1e12))
        return FAIL(t, GSF_INVALID_ARGUMENT,
                    "that is %g times; give a shorter --duration or a longer --dt", count);
    watch_clear();
    t->out->printed = true;
    for (long long done = 0;
         (double)done < count && !ferror(stdout) && !(done && output_must_end()); done += PIECE) {
        double times[PIECE];
        gsf_strain strains[PIECE];
        const size_t length = (size_t)fmin(count - (double)done, PIECE);
        for (size_t i = 0; i < length; i++)
            times[i] =
                fmin(grid.start + (double)(done + (long long)i) * grid.step, grid.end) / unit;
        const gsf_status status = gsf_waveform_evaluate(waveform, length, times, strains, t->error);
        if (status != GSF_OK)
            return status;
        if (done == 0 && f != FORMAT_JSON)
            printf(f == FORMAT_CSV ? "%s,%s,%s,%s\n" : "# %-18s %24s %24s %9s\n", "t", "h_plus",
                   "h_cross", "h_err");
        for (size_t i = 0; i < length; i++)
            print_strain(f, grid.start + (double)(done + (long long)i) * grid.step, strains[i],
                         scale);
    }
    return GSF_OK;
}

gsf_status run_waveform(const task *t)
{
    if (t->args->given[FLAG_L])
        return put_amplitude(t);
    gsf_status status = check_positive(t);
    if (status != GSF_OK)
        return status;
    time_grid grid = choose_times(t);
    gsf_waveform *waveform = NULL;
    status = t->args->given[FLAG_MASS_RATIO]
                 ? waveform_of_inspiral(t, &grid, &waveform)
                 : gsf_waveform_create(t->orbit, &t->phases, real_flag(t, FLAG_THETA),
                                       real_flag(t, FLAG_PHI), t->options, &waveform, t->error);
    if (has_result(status))
        status = worse(status, print_waveform(t, waveform, grid));
    gsf_waveform_free(waveform);
    return status;
}
