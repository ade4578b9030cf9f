/* The Hertz potential of an orbit, mode by mode. */
#include "hertz/internal.h"
#include "weyl/constants.h"

/*
 * The mirror mode of an orbit has Rc = (-1)^(l+k) R, so the angular inversion of invert.c is
 *
 *     P = 8 Z/((-1)^(l+m+k) D - 6 i s omega).
 */
void KERNEL(hertz_inversion)(mode_batch *b)
{
    const vreal d = v_sqrt(starobinsky_square(&b->modes));
    const vcplx divisor = {v_scale_exactly(d, d_parity(b->modes.l + b->modes.m + b->k)),
                           v_times(b->modes.omega, -6 * b->modes.s)};
    b->coupling = c_mul(c_times(b->coupling, 8), c_inverse(divisor));
}

void KERNEL(hertz_source)(mode_batch *b)
{
    KERNEL(weyl_source)(b);
    KERNEL(hertz_inversion)(b);
}
