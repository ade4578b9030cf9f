/* The self-acceleration as a linear function of the perturbation at the body. */
#ifndef GSF_ACCELERATION_H
#define GSF_ACCELERATION_H

#include "metric/internal.h"

/* The background at a point of an orbit, with the accelerations that vanish exactly so. */
static inline void body_on_orbit(const gsf_orbit *orbit, const gsf_orbit_state *state,
                                 comoving *body)
{
    gsf__comoving((real)orbit->a, state, 1, body);
    if (orbit->e == 0)
        body->u_dot[R] = 0;
    if (!is_inclined(&orbit->given))
        body->u_dot[THETA] = 0;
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
