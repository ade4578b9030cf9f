/* Records the modes of a batch. */
#include "weyl/spectrum.h"

#include "weyl/constants.h"

static void append(mode_list *list, recorded_mode mode)
{
    if (list->count == list->capacity) {
        recorded_mode *larger = enlarged(list->mode, list->count * sizeof *larger,
                                         (2 * list->capacity + 1) * sizeof *larger);
        list->out_of_memory |= !larger;
        if (!larger)
            return;
        list->mode = larger;
        list->capacity = 2 * list->capacity + 1;
    }
    list->mode[list->count++] = mode;
}

/* The amplitude of a side times a factor, which is 0 wherever the amplitude may overflow. */
static noisy_value weighted_amplitude(const mode_batch *b, gsf_side side, vreal factor)
{
    const vreal scale =
        v_scale_exactly(factor, d_select(factor.hi == 0, factor.hi, d_exp2(b->exponent[side])));
    const vcplx value = c_mul_real(b->amplitude[side].value, scale);
    return (noisy_value){value, b->amplitude[side].noise * d_abs(scale.hi) +
                                    normalization_error(b, side) * c_size(value)};
}

static void add_modulus(const mode_batch *b, noisy_value z, vdouble factor, int column,
                        partial_sums *sums)
{
    const vdouble size = c_modulus(z.value) * factor * b->weight,
                  noise = z.noise * factor * b->weight;
    measure_term(sums, size * sums->inverse_threshold[column],
                 noise * sums->inverse_threshold[column]);
    if (!sums->measure_only)
        add_term(sums, 0, column, v_from(size), noise);
}

/* In our signature psi4 = -(d^2/dt^2)(h+ - i hx)/2 far away: a mode has 2 Z_up/omega^2. */
static void strain_amplitudes(const mode_batch *b, vcplx amplitude[2], partial_sums *sums)
{
    const vreal square = v_mul(b->modes.omega, b->modes.omega);
    const vmask is_static = square.hi == 0;
    const vreal factor = v_times(v_inverse(v_select(is_static, v_const(1), square)), 2);
    const noisy_value h =
        weighted_amplitude(b, GSF_SIDE_UP, v_select(is_static, v_const(0), factor));
    const vreal *s = b->angular + 2 * b->polar->nodes;
    amplitude[0] = c_mul_real(h.value, s[0]);
    amplitude[1] = c_mul_real(h.value, v_scale_exactly(s[1], d_parity(b->k) * (b->weight - 1)));
    /* A bound on S, since its zeros in one direction would mislead the scan. */
    add_modulus(b, h, d_all(0.6 * sqrt(b->l + 0.5)), 0, sums);
}

static vmask flux_amplitudes(const flux_weights *weights, const mode_batch *b, vcplx amplitude[2],
                             partial_sums *sums)
{
    vmask superradiant = {0};
    for (int side = 0; side < 2; side++) {
        vreal factor;
        KERNEL(flux_factor)(&b->modes, side, &factor);
        const vmask negative = factor.hi < 0, none = factor.hi == 0;
        superradiant = side == GSF_SIDE_IN ? negative : superradiant;
        const vreal root =
            v_sqrt(v_select(none, v_const(1), v_select(negative, v_neg(factor), factor)));
        const noisy_value z = weighted_amplitude(b, side, v_select(none, v_const(0), root));
        amplitude[side] = z.value;
        for (int i = 0; i < 3; i++) {
            /* With l added to |k|, this also bounds what the mode carries together with another. */
            const flux_weight *w = &weights->of[i];
            const vdouble carried = d_abs(w->of_m.hi * b->modes.m) +
                                    d_abs(w->of_omega.hi * b->modes.omega.hi) +
                                    w->of_k.hi * (d_abs(b->k) + (double)b->l);
            add_modulus(b, z, d_sqrt(carried), 2 * i + (side == GSF_SIDE_IN), sums);
        }
    }
    return superradiant;
}

static void add(const void *context, void *workspace, const mode_batch *b, partial_sums *sums)
{
    (void)workspace;
    const spectrum *s = context;
    vcplx amplitude[2];
    vmask superradiant = {0};
    if (s->strain)
        strain_amplitudes(b, amplitude, sums);
    else
        superradiant = flux_amplitudes(&s->weights, b, amplitude, sums);
    for (int i = 0; i < LANES && !sums->measure_only; i++)
        if (b->weight[i] > 0)
            append(list_of(s, b->l, (int)b->modes.m[i]),
                   (recorded_mode){(int)b->k[i],
                                   (int)b->n[i],
                                   {c_get(amplitude[0], i), c_get(amplitude[1], i)},
                                   superradiant[i] != 0});
}

summand KERNEL(spectrum_summand)(void)
{
    return (summand){.add = add};
}
