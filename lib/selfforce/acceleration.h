/* The perturbation at the body, and the self-acceleration as a linear function of it. */
#ifndef GSF_ACCELERATION_H
#define GSF_ACCELERATION_H

#include "body/regularized.h"
#include "metric/internal.h"

/* A sum of the Hertz potential at the body. It still needs its summand. */
static inline mode_sum potential_at_body(const gsf_orbit *orbit, const gsf_options *options)
{
    return gsf__regularized_sum(potential_modes(orbit, options->gauge));
}

static inline arc_field potential_on_arcs(const gsf_options *options)
{
    return (arc_field){potential_spin(options->gauge) > 0 ? gsf__psi0_event : gsf__psi4_event,
                       BEST_KERNEL(hertz_inversion)};
}

/* a = -(g - u u)(grad_b h_ac - grad_a h_bc/2) u^b u^c, covariant (arXiv:1004.2276, Eq. 3). */
static inline void covariant_acceleration(const comoving *body, const tensor *h, real a[4])
{
    const real *u = body->u;
    real push[4], along = 0;
    for (int c = 0; c < 4; c++) {
        push[c] = real_part(contract(h->d[c], u, u));
        for (int b = 0; b < 4; b++) {
            push[c] += real_part(h->at[c][b]) * body->u_dot[b];
            for (int d = 0; d < 4; d++)
                push[c] -= real_part(h->d[b][d][c]) * u[b] * u[d] / 2;
        }
        along += u[c] * push[c];
    }
    for (int c = 0; c < 4; c++)
        a[c] = body->u_lower[c] * along - push[c];
}

#endif
