/*
 * Metric reconstruction is the adjoint of the source. So the orbit average of a mode's h_uu is its
 * source integral again, and each mode adds the product of its two amplitudes.
 */
#include "selfforce/redshift.h"

#include "summation/batch.h"

typedef struct {
    vcplx value;
    vdouble size, noise_square;
} product_sum;

LANE_INLINE void add_product(noisy_value u, noisy_value v, product_sum *sum)
{
    const vdouble u_size = c_modulus(u.value), v_size = c_modulus(v.value);
    const vdouble noise = d_max(u_size * v.noise, v_size * u.noise);
    sum->value = c_fma(u.value, v.value, sum->value);
    sum->size += u_size * v_size;
    sum->noise_square += noise * noise;
}

/* Each zone of the orbit meets the field under its own window: docs/windows.md, Eq. (5). */
static void add_zones(const mode_batch *b, product_sum *sum)
{
    const window_shape *shape = &b->windows->shape;
    for (int zone = 0; zone + 1 < shape->edges; zone++) {
        const noisy_value *inner = b->windowed[zone], *outer = b->windowed[zone + 1];
        const noisy_value *field = b->windowed[min_int(zone + 1 + shape->lag, shape->edges - 1)];
        const gsf_side in = GSF_SIDE_IN, up = GSF_SIDE_UP;
        add_product((noisy_value){c_sub(inner[in].value, outer[in].value), inner[in].noise},
                    field[up], sum);
        add_product((noisy_value){c_sub(outer[up].value, inner[up].value), outer[up].noise},
                    field[in], sum);
    }
    /* Neighbouring zones share nodes, and so round-off. */
    sum->noise_square *= 2;
}

static void add(const void *context, void *workspace, const mode_batch *b, partial_sums *sums)
{
    (void)workspace;
    product_sum product = {c_zero(), d_all(0), d_all(0)};
    if (b->windows)
        add_zones(b, &product);
    else
        add_product(b->amplitude[0], b->amplitude[1], &product);
    /* Both amplitudes hold the batch's factor, which the field has only once. */
    const vdouble scale =
        b->weight * d_exp2(b->exponent[0] + b->exponent[1] + b->wronskian_exponent);
    const vcplx factor = c_mul_real(
        c_inverse(b->factor), v_scale_exactly(v_spread(*(const lane_scalar *)context), scale));
    const vdouble size = c_modulus(factor), noise = size * d_sqrt(product.noise_square);
    measure_term(sums, size * product.size * *sums->inverse_threshold,
                 noise * *sums->inverse_threshold);
    if (!sums->measure_only)
        add_term(sums, 0, 0, c_mul(product.value, factor).re, noise);
}

summand KERNEL(redshift_summand)(void)
{
    return (summand){.add = add};
}
