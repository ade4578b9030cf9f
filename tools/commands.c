/* The commands up to the fluxes, and the choice among all of them. */
#include "values.h"

#include <math.h>

static void put_scaled(const task *t, const char *key, gsf_scaled z)
{
    put_complex(t, key, (gsf_complex_estimate){z.re, z.im, z.error});
    record_add_integer(t->out, key, "_exp2", z.exponent);
}

static void put_fluxes(const task *t, const gsf_fluxes *f)
{
    put_estimate(t, "edot_inf", f->edot_inf);
    put_estimate(t, "edot_hor", f->edot_hor);
    put_estimate(t, "lzdot_inf", f->lzdot_inf);
    put_estimate(t, "lzdot_hor", f->lzdot_hor);
    put_estimate(t, "qdot_inf", f->qdot_inf);
    put_estimate(t, "qdot_hor", f->qdot_hor);
}

/* The first three stages take no tolerance, so their results are held against it here. */
static gsf_status judge(const task *t, const char *key, gsf_real error, double size)
{
    const double tolerance = strtod(t->args->number[FLAG_TOL], NULL);
    if (error <= tolerance * size)
        return GSF_OK;
    snprintf(t->error->message, sizeof t->error->message,
             "the relative error %.2g of %s is above the tolerance %.2g", (double)error / size, key,
             tolerance);
    return GSF_TOLERANCE_NOT_MET;
}

static gsf_status run_orbit(const task *t)
{
    static const char *const keys[] = {"energy",    "lz", "carter", "omega_r",       "omega_theta",
                                       "omega_phi", "z0", "gamma",  "omega_r_square"};
    gsf_estimate value;
    gsf_status status = GSF_OK;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        gsf_orbit_get(t->orbit, (gsf_orbit_quantity)i, &value, NULL);
        put_estimate(t, keys[i], value);
        /* Omega_r passes through zero at the ISCO. */
        if (i != GSF_ORBIT_OMEGA_R && i != GSF_ORBIT_OMEGA_R_SQUARE)
            status = worse(status, judge(t, keys[i], value.error, fabs((double)value.value)));
    }
    gsf_orbit_separatrix(real_flag(t, FLAG_A), real_flag(t, FLAG_E), real_flag(t, FLAG_X), &value,
                         NULL);
    put_estimate(t, "separatrix", value);
    if (!t->args->given[FLAG_T])
        return status;
    gsf_orbit_state s;
    status = worse(status, gsf_orbit_evaluate(t->orbit, real_flag(t, FLAG_T), &s, t->error));
    if (!has_result(status))
        return status;
    static const char *const names[] = {"t",  "r",      "theta", "phi", "ut",
                                        "ur", "utheta", "uphi",  "q_r", "q_theta"};
    const gsf_real state[] = {s.position.t, s.position.r, s.position.theta, s.position.phi,
                              s.u[0],       s.u[1],       s.u[2],           s.u[3],
                              s.q_r,        s.q_theta};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        put_real(t, names[i], "", state[i]);
    return status;
}

static gsf_status run_harmonic(const task *t)
{
    static const char *const keys[] = {"value", "dtheta", "dtheta2"};
    const int *n = t->args->integer;
    gsf_harmonic *harmonic;
    gsf_estimate value;
    gsf_status status = gsf_harmonic_create(n[FLAG_S], n[FLAG_L], n[FLAG_M], real_flag(t, FLAG_C),
                                            &harmonic, t->error);
    if (gsf_harmonic_eigenvalue(harmonic, &value, NULL) == GSF_OK)
        put_estimate(t, "lambda", value);
    for (int order = 0; order < 3 && has_result(status); order++) {
        status = worse(status, gsf_harmonic_evaluate(harmonic, real_flag(t, FLAG_THETA), order,
                                                     &value, t->error));
        if (!has_result(status))
            break;
        put_estimate(t, keys[order], value);
        if (order == 0)
            status = judge(t, keys[0], value.error, fmax(fabs((double)value.value), 1));
    }
    gsf_harmonic_free(harmonic);
    return status;
}

static gsf_status run_radial(const task *t)
{
    const int *n = t->args->integer;
    gsf_radial *radial;
    gsf_estimate lambda;
    gsf_status status = gsf_radial_create(n[FLAG_S], n[FLAG_L], n[FLAG_M], real_flag(t, FLAG_A),
                                          real_flag(t, FLAG_OMEGA), &radial, t->error);
    if (gsf_radial_eigenvalue(radial, &lambda, NULL) == GSF_OK)
        put_estimate(t, "lambda", lambda);
    for (int side = 0; side < 2 && has_result(status); side++) {
        gsf_radial_value v;
        status = worse(status, gsf_radial_evaluate(radial, (gsf_side)side, real_flag(t, FLAG_R), &v,
                                                   t->error));
        if (!has_result(status))
            break;
        put_scaled(t, side == GSF_SIDE_IN ? "in" : "up", v.value);
        put_complex(t, side == GSF_SIDE_IN ? "dlog_in" : "dlog_up", v.dlog);
        const double size =
            fmax(hypot((double)v.dlog.re, (double)v.dlog.im), 1 / (double)real_flag(t, FLAG_R));
        status = worse(status, judge(t, "R'/R", v.dlog.error, size));
    }
    gsf_radial_free(radial);
    return status;
}

static gsf_status run_mode(const task *t)
{
    const int *n = t->args->integer;
    gsf_weyl *weyl;
    gsf_mode mode;
    gsf_status status = gsf_weyl_create(t->orbit, t->options, &weyl, t->error);
    if (status != GSF_OK)
        return status;
    status = gsf_weyl_modes(weyl, n[FLAG_S], 1,
                            &(gsf_mode_index){n[FLAG_L], n[FLAG_M], n[FLAG_K], n[FLAG_N]}, &mode,
                            t->error);
    gsf_weyl_free(weyl);
    if (has_result(status)) {
        put_estimate(t, "omega", mode.omega);
        put_scaled(t, "z_up", mode.z_up);
        put_scaled(t, "z_in", mode.z_in);
        put_fluxes(t, &mode.flux);
    }
    return status;
}

static gsf_status run_flux(const task *t)
{
    gsf_weyl *weyl;
    gsf_fluxes fluxes;
    int lmax;
    gsf_status status = gsf_weyl_create(t->orbit, t->options, &weyl, t->error);
    if (status != GSF_OK)
        return status;
    status = gsf_weyl_flux(weyl, &fluxes, &lmax, t->error);
    gsf_weyl_free(weyl);
    if (has_result(status)) {
        put_fluxes(t, &fluxes);
        record_add_integer(t->out, "lmax", "", lmax);
    }
    return status;
}

static gsf_status run(const arguments *args, const gsf_options *options, record *out,
                      gsf_error *error)
{
    static runner *const runners[COMMANDS] = {
        [COMMAND_ORBIT] = run_orbit,      [COMMAND_HARMONIC] = run_harmonic,
        [COMMAND_RADIAL] = run_radial,    [COMMAND_MODE] = run_mode,
        [COMMAND_FLUX] = run_flux,        [COMMAND_REDSHIFT] = PRECISE(redshift),
        [COMMAND_FORCE] = PRECISE(force), [COMMAND_INVARIANTS] = PRECISE(invariants),
        [COMMAND_WEYL] = PRECISE(weyl),   [COMMAND_METRIC] = PRECISE(metric)};
    task t = {args, options, NULL, out, error};
    gsf_orbit *orbit = NULL;
    if (args->command != COMMAND_HARMONIC && args->command != COMMAND_RADIAL) {
        const gsf_status status =
            gsf_orbit_create(real_flag(&t, FLAG_A), real_flag(&t, FLAG_P), real_flag(&t, FLAG_E),
                             real_flag(&t, FLAG_X), &orbit, error);
        if (status != GSF_OK)
            return status;
        for (flag f = FLAG_A; f <= FLAG_X; f++)
            put_real(&t, flag_name(f), "", real_flag(&t, f));
    }
    t.orbit = orbit;
    const gsf_status status = runners[args->command](&t);
    gsf_orbit_free(orbit);
    out->columns = false;
    return status;
}

static void respell(const char *number, char shortest[NUMBER_SIZE])
{
    spell(READ_REAL(number), shortest);
}

const calculator PRECISE(calculator) = {run, respell};
