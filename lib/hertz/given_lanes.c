/* Sums a probe of the Hertz potential over a caller's own vacuum modes. */
#include "hertz/internal.h"
#include "summation/progress.h"
#include "weyl/constants.h"

#include <string.h>

typedef struct {
    const potential *source;
    const field_point *at;
    const probe_set *set;
    gsf_gauge gauge;
    worker *worker;
    summand probe;
    void *workspace;
    partial_sums sums;
} given_sum;

/* Adds the potential's mode at (m, omega) or, for the conjugate of Z, at its mirror. */
static gsf_status add_mode(given_sum *sum, const given_mode *mode, bool mirror, gsf_error *error)
{
    const int sign = mirror ? -1 : 1;
    const potential *source = sum->source;
    const gsf_side side = source->side;
    const wide omega = sign * (wide)mode->omega, elapsed = omega * (wide)sum->at->t;
    inversion v;
    TRY(gsf__inversion((real)source->orbit.a, source->s, side, sum->gauge, mode->l, sign * mode->m,
                       (real)omega, &v, error));
    const cplx factor = mirror ? v.mirrored : v.direct;
    if (factor == 0)
        return GSF_OK;
    mode_batch *b;
    TRY(KERNEL(worker_vacuum)(sum->worker, mode->l, sign * mode->m, omega, &b, error));

    int shift;
    frexp(hypot((double)mode->re, (double)mode->im) + (double)mode->error, &shift);
    const cplx normal = (side == GSF_SIDE_IN ? KERNEL(radial_in_factor)(&b->modes, 0) : 1) *
                        REAL(ldexp)(1, -shift) *
                        make_cplx((real)WIDE(cos)(elapsed), -(real)WIDE(sin)(elapsed));
    const cplx z = make_cplx((real)mode->re, sign * (real)mode->im);
    const cplx amplitude = factor * z * normal;
    const double drift = normalization_error(b, side)[0];
    b->amplitude[side] = (noisy_value){
        {v_all(real_part(amplitude)), v_all(imag_part(amplitude))},
        d_all(modulus(normal) * (v.error * modulus(z) + modulus(factor) * (double)mode->error) +
              drift * modulus(amplitude))};
    b->exponent[side] = d_all(mode->exponent + shift);
    b->weight = (vdouble){1};
    sum->probe.start(sum->set, sum->workspace);
    sum->probe.add(sum->set, sum->workspace, b, &sum->sums);
    sum->probe.finish(sum->set, sum->workspace, &sum->sums);
    return GSF_OK;
}

static gsf_status add_modes(given_sum *sum, const gsf_options *options, gsf_error *error)
{
    const potential *source = sum->source;
    const field_modes field = {.a = (wide)source->orbit.a,
                               .s = potential_spin(sum->gauge),
                               .points = sum->set->points,
                               .signed_amplitudes = true};
    monitor progress;
    monitor_start(&progress, options);
    gsf_status status = KERNEL(worker_create)(&field, &sum->worker, error);
    for (size_t i = 0; status == GSF_OK && i < 2 * source->count; i++) {
        progress.progress.l = source->modes[i / 2].l;
        status = add_mode(sum, &source->modes[i / 2], i % 2, error);
        if (status == GSF_OK)
            status = monitor_count(&progress, 1, true, error);
    }
    KERNEL(worker_free)(sum->worker);
    return status;
}

gsf_status KERNEL(given_modes)(const potential *source, const field_point *at, const probe_set *set,
                               const gsf_options *options, job_value *outputs, gsf_error *error)
{
    const int width = probe_columns(set);
    given_sum sum = {source, at, set, options->gauge, .probe = KERNEL(probe_summand)()};
    const size_t sums_size = width * (sizeof(vreal) + sizeof(vdouble));
    vreal *memory = allocate_lanes(sums_size + sum.probe.workspace_size(set));
    if (!memory)
        return NO_MEMORY();
    memset(memory, 0, sums_size);
    sum.sums =
        (partial_sums){.width = width, .sum = memory, .noise_square = (vdouble *)(memory + width)};
    sum.workspace = (char *)memory + sums_size;
    const gsf_status status = add_modes(&sum, options, error);
    for (int i = 0; i < width; i++)
        outputs[i] = (job_value){v_get(memory[i], 0), 4 * sqrt(sum.sums.noise_square[i][0])};
    free_lanes(memory);
    return status;
}
