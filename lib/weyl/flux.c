/* Fluxes of E, Lz and Q (Teukolsky and Press, Astrophys. J. 193, 443, 1974). */
#include "weyl/internal.h"

/* Edot/omega over the squared amplitude of the solver's solution, on one side. */
static vreal flux_factor(const batch *b, gsf_side side)
{
    const radial_modes *modes = &b->modes;
    const vreal omega = modes->omega, square = v_mul(omega, omega), k = modes->horizon_k;
    const vreal p = v_add(starobinsky_square(modes), v_times(square, 144));
    const vreal inverse_pi = v_all(1 / PI), kappa2 = v_mul(modes->kappa, modes->kappa);
    if (side == GSF_SIDE_UP) {
        const vmask still = omega.hi == 0;
        const vreal factor =
            b->s > 0 ? v_times(v_mul(v_mul(v_mul(square, square), omega), v_inverse(p)), 4)
                     : v_inverse(v_times(v_select(still, p, v_mul(square, omega)), 4));
        return v_select(still, v_const(0), v_mul(factor, inverse_pi));
    }
    /* In terms of K(r+). For s = +2 the solver's In lacks a factor 1/(4iK). */
    const vreal first = v_fma(k, k, kappa2), second = v_fma(k, k, v_times(kappa2, 4));
    const vreal factor = b->s > 0 ? v_times(v_inverse(first), 0.25)
                                  : v_times(v_mul(v_mul(first, second), v_inverse(p)), 64);
    return v_mul(v_mul(factor, k), inverse_pi);
}

void gsf__batch_fluxes(const gsf_orbit *orbit, const batch *b, batch_fluxes *fluxes)
{
    const vreal of_m = v_scale(v_all((real)orbit->carter_m), b->modes.m);
    const vreal of_k = v_scale(v_all((real)orbit->polar.upsilon), b->k);
    const vreal carter = v_fma(v_all((real)orbit->carter_omega), b->modes.omega, v_add(of_m, of_k));
    const vreal carried[3] = {b->modes.omega, v_from(b->modes.m), v_times(carter, 2)};
    const vdouble carried_size[3] = {d_abs(b->modes.omega.hi), d_abs(b->modes.m),
                                     2 * (d_abs(of_m.hi) + d_abs(of_k.hi) + d_abs(carter.hi))};
    for (int side = 0; side < 2; side++) {
        const vreal factor = flux_factor(b, side);
        /* A static mode carries nothing, though its amplitude may overflow. */
        const vdouble scale = d_select(factor.hi == 0, factor.hi, d_exp2(b->exponent[side]));
        const vreal norm = c_norm(c_scale(b->amplitude[side], scale));
        const vdouble size = d_sqrt(norm.hi),
                      noise = b->noise[side] * scale + normalization_error(b) * size;
        for (int i = 0; i < 3; i++) {
            const int entry = 2 * i + (side == GSF_SIDE_IN);
            fluxes->value[entry] = v_mul(v_mul(norm, factor), carried[i]);
            fluxes->noise[entry] = (2 * size + noise) * noise * d_abs(factor.hi) * carried_size[i];
        }
    }
}

gsf_fluxes gsf__load_fluxes(const job_value values[FLUXES])
{
    return (gsf_fluxes){to_estimate(values[0]), to_estimate(values[1]), to_estimate(values[2]),
                        to_estimate(values[3]), to_estimate(values[4]), to_estimate(values[5])};
}

static void visit(const void *orbit, const batch *b, tally *t)
{
    batch_fluxes fluxes;
    gsf__batch_fluxes(orbit, b, &fluxes);
    for (int i = 0; i < FLUXES; i++) {
        const vreal term = v_scale(fluxes.value[i], b->weight);
        tally_add(t, 0, i, term, fluxes.noise[i] * b->weight);
        tally_hear(t, i, d_abs(term.hi), fluxes.noise[i] * b->weight);
    }
}

static gsf_status assess(void *context, const lmode_table *table, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    (void)context;
    TRY(gsf__job_allocate(result, FLUXES, error));
    for (int i = 0; i < FLUXES; i++) {
        const sum_error e = gsf__sum_columns(table, i, 1, NULL, 0, &result->values[i]);
        scale[i] = fabs((double)result->values[i].value);
        include_quality(achieved, e.error, e.noise, scale[i]);
    }
    return GSF_OK;
}

DEFINE_JOB(flux)
{
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(request, &orbit, error));
    /* s = -2 has the better-conditioned In solution. */
    const mode_sum sum = {.orbit = orbit,
                          .s = -2,
                          .width = FLUXES,
                          .visit = visit,
                          .visitor_context = orbit,
                          .assess = assess,
                          .last_l = GSF_LMAX,
                          .cutoff = is_inclined(&orbit->given) ? 1e-5 : 1e-4};
    const gsf_status status = gsf__mode_sum(&sum, options, result, error);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf_weyl_flux(const gsf_weyl *weyl, gsf_fluxes *fluxes, int *lmax, gsf_error *error)
{
    REQUIRE_POINTER(weyl);
    REQUIRE_POINTER(fluxes);
    job_result result;
    const gsf_status status = RUN_JOB(flux, &weyl->orbit->given, &weyl->options, &result);
    if (has_result(status)) {
        *fluxes = gsf__load_fluxes(result.values);
        if (lmax)
            *lmax = result.lmax;
    }
    free(result.values);
    return status;
}
