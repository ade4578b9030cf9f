/* Rotates the modes of psi0 at the body so that the body is at the pole, and keeps m = 0. */
#include "weyl/constants.h"

/* Y_lm(pi/2, 0)/sqrt((l+2)!/(l-2)!) for m >= 0. */
static real rotation_weight(int l, int m)
{
    if ((l + m) % 2)
        return 0;
    wide square = (2 * l + 1) / (4 * WIDE_PI * (l - 1) * l * (l + 1) * (l + 2));
    for (int i = 1; 2 * i <= l + m; i++) {
        const wide factor = (wide)(2 * i - 1) / (2 * i);
        square *= 2 * i <= l - m ? factor * factor : factor;
    }
    return parity((l + m) / 2) * (real)WIDE(sqrt)(square);
}

static void add(const void *context, void *workspace, const mode_batch *b, partial_sums *sums)
{
    (void)workspace;
    const gsf_side side = *(const gsf_side *)context;
    const vcplx wave = wave_factor(&b->modes, b->grid->radius);
    radial_point r;
    KERNEL(radial_restore_wave)(&b->modes, side, b->grid->radius, &wave, b->solution[side], &r);
    vreal weight = v_const(0);
    for (int i = 0; i < LANES; i++)
        v_set(&weight, i, rotation_weight(b->l, (int)b->modes.m[i]));
    weight = v_scale_exactly(weight, b->weight * d_exp2(b->exponent[side] + r.exponent));
    add_term(sums, 0, 0, v_mul(c_mul(b->amplitude[side].value, r.value).re, weight),
             b->amplitude[side].noise * c_size(r.value) * d_abs(weight.hi));
}

summand KERNEL(axisymmetric_summand)(void)
{
    return (summand){.add = add};
}
