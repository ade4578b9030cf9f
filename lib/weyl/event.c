/* The sources of one event. The equation numbers are those of docs/source.md. */
#include "weyl/event.h"

void gsf__psi0_event(const source_event *at, cplx weight[OPERANDS])
{
    const real a = at->a, r = at->r;
    /* A = l.u and B = sqrt(2) conj(zeta) m.u, Eq. (4). */
    const real along = (at->energy * (r * r + a * a) - a * at->lz - at->r_velocity) / at->delta;
    const cplx across =
        make_cplx(-at->theta_velocity, a * at->energy * at->sine - at->lz / at->sine);
    /* E1 = 1/conj(zeta), E0 = zeta E1, E2 = zeta E1^2 and sigma = i a sin(theta). */
    const cplx zeta = make_cplx(r, -a * at->cosine), sigma = make_cplx(0, a * at->sine);
    const cplx e1 = zeta / (r * r + a * a * at->cosine * at->cosine), e0 = zeta * e1, e2 = e0 * e1;
    /* 4 pi times 2 Sigma u^a u^b H_ab, Eq. (5). */
    const real aa = 4 * PI * along * along;
    const cplx ab = 8 * PI * along * across, bb = 4 * PI * across * across;
    weight[X_S] = 0;
    weight[X_LS] = ab * (e1 + e2) - 2 * aa * sigma * e1;
    weight[X_LLS] = aa * e0;
    weight[DX_S] = ab * sigma * (e1 - e2) - 2 * bb * e1;
    weight[DX_LS] = -ab * e0;
    weight[DDX_S] = bb * e0;
}

/* A quarter of the same for the body that moves the other way, Eq. (6). */
void gsf__psi4_event(const source_event *at, cplx weight[OPERANDS])
{
    source_event reversed = *at;
    reversed.r_velocity = -at->r_velocity;
    reversed.theta_velocity = -at->theta_velocity;
    gsf__psi0_event(&reversed, weight);
    for (int i = 0; i < OPERANDS; i++)
        weight[i] /= 4;
}

/* -4 pi d tau/d lambda, Eq. (7). */
void gsf__scalar_event(const source_event *at, cplx weight[OPERANDS])
{
    for (int i = 0; i < OPERANDS; i++)
        weight[i] = 0;
    weight[X_S] = -4 * PI * (at->r * at->r + at->a * at->a * at->cosine * at->cosine);
}
