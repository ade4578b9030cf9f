/* Sums a probe of the Hertz potential, over an orbit's modes or over the caller's own. */
#include "hertz/internal.h"
#include "summation/progress.h"

/* Adds the potential's mode `factor` Z, at (m, omega) or, for the conjugate of Z, at its mirror. */
static gsf_status add_mode(const potential *source, const given_mode *mode, bool mirror,
                           const probe_set *set, gsf_gauge gauge, worker *w, tally *t,
                           gsf_error *error)
{
    const int sign = mirror ? -1 : 1;
    const gsf_side side = source->side;
    inversion v;
    TRY(gsf__inversion((real)source->orbit.a, source->s, side, gauge, mode->l, sign * mode->m,
                       sign * (real)mode->omega, &v, error));
    const cplx factor = mirror ? v.mirrored : v.direct;
    if (factor == 0)
        return GSF_OK;
    batch *b;
    TRY(gsf__worker_vacuum(w, mode->l, sign * mode->m, sign * (wide)mode->omega, &b, error));

    int shift;
    frexp(hypot((double)mode->re, (double)mode->im) + (double)mode->error, &shift);
    const cplx normal =
        (side == GSF_SIDE_IN ? gsf__radial_in_factor(&b->modes, 0) : 1) * REAL(ldexp)(1, -shift);
    const cplx z = make_cplx((real)mode->re, sign * (real)mode->im),
               amplitude = factor * z * normal;
    /* As for amplitudes, the rounding of omega turns the phase of R. */
    const double drift =
        normalization_error(b)[0] + 4 * LANE_EPSILON * fabs((double)(mode->omega * set->r[0]));
    b->amplitude[side] = (vcplx){v_all(real_part(amplitude)), v_all(imag_part(amplitude))};
    b->exponent[side] = d_all(mode->exponent + shift);
    b->noise[side] =
        d_all(modulus(normal) * (v.error * modulus(z) + modulus(factor) * (double)mode->error) +
              drift * modulus(amplitude));
    b->weight = (vdouble){1, 0, 0, 0};
    KERNEL(probe)(set, b, t);
    return GSF_OK;
}

static gsf_status add_modes(const potential *source, const probe_set *set,
                            const gsf_options *options, tally *t, gsf_error *error)
{
    monitor progress;
    monitor_start(&progress, options);
    worker *w;
    gsf_status status = gsf__worker_create(NULL, (wide)source->orbit.a,
                                           potential_spin(options->gauge), &set->where, &w, error);
    for (size_t i = 0; status == GSF_OK && i < 2 * source->count; i++) {
        progress.progress.l = source->modes[i / 2].l;
        status = add_mode(source, &source->modes[i / 2], i % 2, set, options->gauge, w, t, error);
        if (status == GSF_OK)
            status = monitor_count(&progress, 1, true, error);
    }
    gsf__worker_free(w);
    return status;
}

static gsf_status sum_given_modes(const potential *source, const probe_set *set,
                                  const field_layout *layout, const gsf_options *options,
                                  job_result *result, gsf_error *error)
{
    const int width = set->outputs;
    TRY(gsf__job_allocate(result, width, error));
    vreal *memory = calloc(width, sizeof(vreal) + sizeof(vdouble) + sizeof(double));
    if (!memory)
        return NO_MEMORY();
    tally t = {.width = width, .sum = memory, .noise_square = (vdouble *)(memory + width)};
    t.inverse_threshold = (double *)(t.noise_square + width);
    const gsf_status status = add_modes(source, set, options, &t, error);
    for (int i = 0; i < width; i++)
        result->values[i] = (job_value){v_get(t.sum[i], 0), 4 * sqrt(t.noise_square[i][0])};
    free(memory);

    for (int group = 0, i = 0; group < layout->groups; group++) {
        const double size = gsf__field_finish(layout, group, result->values);
        for (; i < layout->group_end[group]; i++) {
            const double bound =
                (double)result->values[i].error / (layout->unit ? layout->unit[i] : 1);
            result->achieved = fmax(result->achieved, relative(1.5 * bound, size));
        }
    }
    result->noisy = true;
    return status;
}

gsf_status gsf__potential_sum(const potential *source, const gsf_orbit *orbit, probe_set *set,
                              field_layout layout, const gsf_options *options, job_result *result,
                              gsf_error *error)
{
    set->mirrors = orbit;
    if (!orbit)
        return sum_given_modes(source, set, &layout, options, result, error);
    set->factor = gsf__hertz_factor;
    return gsf__field_sum(orbit, potential_spin(options->gauge), set, layout, options, result,
                          error);
}
