/* The command for a waveform. */
#include "commands/evolution.h"
#include "decimal.h"
#include "watch.h"

#include <string.h>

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

/* What the flags say of the observer and of the modes. */
typedef struct {
    gsf_view view;
    size_t count;
    gsf_mode_index *modes;
} observation;

static gsf_status read_view(const task *t, gsf_view *view)
{
    *view = (gsf_view){real_flag(t, FLAG_THETA), real_flag(t, FLAG_PHI), 0};
    /* The library would see a bad direction only after the inspiral. */
    if (!(view->theta >= 0 && view->theta <= TURN / 2))
        return FAIL(t, GSF_INVALID_ARGUMENT, "theta = %.17g must be from 0 to pi", view->theta);
    if (!(fabs(view->phi) <= 1e9))
        return FAIL(t, GSF_INVALID_ARGUMENT, "phi = %g must be within 1e+09 of 0", view->phi);
    if (!t->args->given[FLAG_SKY])
        return GSF_OK;
    char sky[2][NUMBER_SIZE], spin[2][NUMBER_SIZE];
    if (split_numbers(t->args->word[FLAG_SKY], ',', 2, sky) != 2 ||
        split_numbers(t->args->word[FLAG_SPIN_AXIS], ',', 2, spin) != 2)
        return FAIL(t, GSF_INVALID_ARGUMENT,
                    "--sky and --spin-axis each need two angles, with a comma between them");
    return gsf_view_from_sky(READ_REAL(sky[0]), READ_REAL(sky[1]), READ_REAL(spin[0]),
                             READ_REAL(spin[1]), view, t->error);
}

static bool read_mode(const char *word, size_t length, gsf_mode_index *mode)
{
    char one[NUMBER_SIZE], part[4][NUMBER_SIZE];
    snprintf(one, sizeof one, "%.*s", (int)length, word);
    bool sound = length < sizeof one && split_numbers(one, ',', 4, part) == 4;
    int *const number[4] = {&mode->l, &mode->m, &mode->k, &mode->n};
    for (int i = 0; i < 4 && sound; i++) {
        const double value = READ_REAL(part[i]);
        sound = fabs(value) < 1e9 && value == floor(value);
        *number[i] = sound ? (int)value : 0;
    }
    return sound;
}

static gsf_status read_modes(const task *t, observation *o)
{
    for (const char *word = t->args->word[FLAG_MODES]; word;) {
        const size_t length = strcspn(word, ":");
        o->modes = resize(o->modes, o->count + 1, sizeof *o->modes);
        if (!read_mode(word, length, &o->modes[o->count++]))
            return FAIL(t, GSF_INVALID_ARGUMENT,
                        "--modes needs four whole numbers for each, such as 2,2,0,0:2,2,0,1, and "
                        "not '%.*s'",
                        (int)fmin((double)length, 100), word);
        word = word[length] ? word + length + 1 : NULL;
    }
    return GSF_OK;
}

/* The times start + i step up to the end, in the unit of the flags. */
typedef struct {
    double start, step, end;
} time_grid;

static time_grid choose_times(const task *t, const gsf_orbit *orbit, double unit)
{
    enum { DEFAULT_STEPS = 1000, STEPS_PER_TURN = 30 };
    const bool *given = t->args->given;
    const double e = orbit_value(orbit, GSF_ORBIT_E), duration = real_flag(t, FLAG_DURATION);
    /* Kepler's angular velocity at periastron. An inspiral ends far faster than it starts. */
    const double fastest =
        orbit_value(orbit, GSF_ORBIT_OMEGA_THETA) * sqrt(1 + e) / pow(1 - e, 1.5);
    time_grid grid = {real_flag(t, FLAG_T), TURN / (STEPS_PER_TURN * fastest), INFINITY};
    grid.step = given[FLAG_DT] ? real_flag(t, FLAG_DT)
                               : unit * fmin(grid.step, given[FLAG_MASS_RATIO] ? 2 : INFINITY);
    if (given[FLAG_BACKWARDS])
        return (time_grid){0 - floor(duration / grid.step * (1 + 1e-15)) * grid.step, grid.step, 0};
    if (given[FLAG_DURATION] || !given[FLAG_MASS_RATIO])
        grid.end = grid.start + (given[FLAG_DURATION] ? duration : DEFAULT_STEPS * grid.step);
    return grid;
}

/*
 * Unless it is given, the tolerance of the inspiral is loose, since the waveform will refine it.
 * But that keeps its p, so one that is sought has the default of the command for inspirals.
 */
static double inspiral_tolerance(const task *t)
{
    if (t->args->given[FLAG_INSPIRAL_TOL])
        return real_flag(t, FLAG_INSPIRAL_TOL);
    return t->args->given[FLAG_TIME_TO_PLUNGE] ? 1e-6 : 1e-2;
}

static double strain_tolerance(const task *t, const gsf_model *model)
{
    gsf_model_summary summary = {0};
    if (model && !t->args->given[FLAG_TOL])
        gsf_model_describe(model, &summary, NULL);
    return summary.amplitude_tolerance > 0 ? summary.amplitude_tolerance : real_flag(t, FLAG_TOL);
}

static gsf_status observe_inspiral(const task *t, const observation *o, evolution *v,
                                   gsf_waveform **waveform)
{
    const bool *given = t->args->given;
    const double start = real_flag(t, FLAG_T);
    const double duration = given[FLAG_DURATION] ? start + real_flag(t, FLAG_DURATION) : 0;
    if (start < 0)
        return FAIL(t, GSF_INVALID_ARGUMENT, "--t %g is before the start of the inspiral", start);
    gsf_status status = load_model(t, &v->model);
    if (status == GSF_OK)
        status = gsf_options_set_tolerance(t->options, inspiral_tolerance(t), t->error);
    const double budget = real_flag(t, FLAG_MAX_TIME), deadline = clock_seconds() + budget;
    watch_part("the inspiral, before its wave", NAN);
    if (status == GSF_OK)
        status = evolve(t, duration, v);
    watch_part("", 0);
    if (!has_result(status))
        return status;
    if (!t->orbit) {
        watch_clear();
        complain(0, "note: at t = 0, p is %s", record_find(t->out, "p"));
    }
    /* The inspiral had half the time budget, and the wave has all that is left. */
    if (budget > 0)
        gsf_options_set_max_time(t->options, fmax(deadline - clock_seconds(), budget / 2), NULL);
    gsf_options_set_tolerance(t->options, strain_tolerance(t, v->model), NULL);
    /* The waveform judges the phases itself. Only a p that was sought rests on the inspiral alone.
     */
    return worse(
        given[FLAG_TIME_TO_PLUNGE] || given[FLAG_INSPIRAL_TOL] ? status : GSF_OK,
        gsf_waveform_observe(v->inspiral,
                             given[FLAG_INSPIRAL_TOL] ? GSF_INSPIRAL_FIXED : GSF_INSPIRAL_REFINED,
                             duration > 0 ? duration / v->units.time : INFINITY, v->model, &o->view,
                             o->count, o->modes, t->options, waveform, t->error));
}

/* Brings the end of the times within the signal, unless the rest is to be padded. */
static gsf_status fit_times(const task *t, const gsf_waveform *waveform, double unit,
                            time_grid *grid)
{
    double first = 0, last = 0;
    gsf_waveform_span(waveform, &first, &last, NULL);
    const double end = last * unit;
    if (t->args->given[FLAG_PAD] || grid->end <= end * (1 + 1e-15))
        return GSF_OK;
    if (grid->start > end)
        return FAIL(t, GSF_INVALID_ARGUMENT, "--t %g is after the end of the inspiral at %.17g",
                    grid->start, end);
    watch_clear();
    if (t->args->given[FLAG_DURATION])
        complain(0,
                 "note: the signal ends early, with the plunge at t = %.10g; --pad fills the rest "
                 "with zeros",
                 end);
    grid->end = end;
    return GSF_OK;
}

static char *add_word(char *at, const char *word)
{
    while (*word)
        *at++ = *word++;
    return at;
}

/* Writes a line, and returns its end. */
static char *add_strain(char *at, format f, double time, gsf_strain h, double scale)
{
    static const char *const json[] = {
        "{\"t\": ", ", \"h_plus\": ", ", \"h_cross\": ", ", \"h_err\": "};
    static const int widths[] = {-20, 25, 25, 10};
    const double error = 1.005 * scale * h.error;
    const double values[] = {time, scale * h.plus, scale * h.cross,
                             f == FORMAT_JSON ? fmin(error, 1e300) : error};
    for (int i = 0; i < 4; i++) {
        const bool column = f == FORMAT_TEXT;
        at = add_word(at, f == FORMAT_JSON ? json[i] : (f == FORMAT_CSV && i > 0 ? "," : ""));
        at = add_decimal(at, values[i], i < 3 ? 17 : 3, column && i > 0, column ? widths[i] : 0);
    }
    return add_word(at, f == FORMAT_JSON ? "}\n" : "\n");
}

/* Prints as it goes, so that a long signal takes no more memory than a short one. */
static gsf_status print_waveform(const task *t, const gsf_waveform *waveform, time_grid grid,
                                 gsf_units units)
{
    enum { PIECE = 1024, LONGEST_LINE = 192 };
    const format f = (format)t->args->integer[FLAG_FORMAT];
    const double count = floor((grid.end - grid.start) / grid.step * (1 + 1e-15)) + 1;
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
                fmin(grid.start + (double)(done + (long long)i) * grid.step, grid.end) / units.time;
        const gsf_status status =
            gsf_waveform_evaluate_padded(waveform, length, times, strains, t->error);
        if (status != GSF_OK)
            return status;
        if (done == 0 && f != FORMAT_JSON)
            printf(f == FORMAT_CSV ? "%s,%s,%s,%s\n" : "# %-18s %24s %24s %9s\n", "t", "h_plus",
                   "h_cross", "h_err");
        char lines[PIECE * LONGEST_LINE], *at = lines;
        for (size_t i = 0; i < length; i++)
            at = add_strain(at, f, grid.start + (double)(done + (long long)i) * grid.step,
                            strains[i], units.strain);
        fwrite(lines, 1, (size_t)(at - lines), stdout);
    }
    return GSF_OK;
}

gsf_status run_waveform(const task *t)
{
    if (t->args->given[FLAG_L])
        return put_amplitude(t);
    const bool evolves = t->args->given[FLAG_MASS_RATIO];
    observation o = {0};
    evolution v = {.orbit = t->orbit};
    gsf_waveform *waveform = NULL;
    gsf_status status = check_positive(t);
    if (status == GSF_OK)
        status = find_units(t, &v.units);
    if (status == GSF_OK)
        status = read_view(t, &o.view);
    if (status == GSF_OK)
        status = read_modes(t, &o);
    if (status == GSF_OK)
        status = evolves ? observe_inspiral(t, &o, &v, &waveform)
                         : gsf_waveform_observe_geodesic(t->orbit, &t->phases, &o.view, o.count,
                                                         o.modes, t->options, &waveform, t->error);
    if (has_result(status)) {
        time_grid grid = choose_times(t, v.orbit, v.units.time);
        status = worse(status, evolves ? fit_times(t, waveform, v.units.time, &grid) : GSF_OK);
        if (has_result(status))
            status = worse(status, print_waveform(t, waveform, grid, v.units));
    }
    gsf_waveform_free(waveform);
    end_evolution(&v);
    free(o.modes);
    return status;
}
