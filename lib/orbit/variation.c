/* Varies the turning points of the radial and polar potentials. */
#include "orbit/variation.h"

/* The changes of p, e^2 and x for those of E, Lz and Q, and the sizes of their terms. */
static void respond(const gsf_orbit *orbit, wide d_energy, wide d_lz, wide d_carter,
                    wide out[SMOOTH_ELEMENTS], wide terms[SMOOTH_ELEMENTS])
{
    const orbit_constants *c = &orbit->c;
    const wide a = orbit->a, x = orbit->x, r1 = c->r1, r2 = c->r2;
    /* The change of R(r) is Sum d[k] r^k. */
    const wide d_binding = -2 * c->energy * d_energy, d_beta = a * a * d_binding;
    const wide d[5] = {-a * a * d_carter,
                       4 * (c->lz - a * c->energy) * (d_lz - a * d_energy) + 2 * d_carter,
                       -(d_beta + 2 * c->lz * d_lz + d_carter), 0, -d_binding};
    /* R = -(r^2 - sum r + product) W(r), so at r1 and r2, dR/W = r d sum - d product. */
    const wide inner = c->binding * c->gap * (r2 - c->r4);
    const wide outer = c->binding * (c->gap + c->width) * (r1 - c->r4);
    const wide w_slope = c->binding * (c->gap + r1 - c->r4);
    wide at = 0, slope = 0, at_terms = 0, slope_terms = 0;
    for (int k = 4; k >= 0; k--) {
        slope = slope * r1 + at;
        at = at * r2 + d[k];
        slope_terms = slope_terms * r1 + at_terms;
        at_terms = at_terms * r2 + WIDE(fabs)(d[k]);
    }
    const wide push = at / inner, d_sum = (slope - push * w_slope) / outer;
    const wide push_terms = at_terms / WIDE(fabs)(inner);
    const wide sum_terms = (slope_terms + push_terms * WIDE(fabs)(w_slope)) / WIDE(fabs)(outer);
    /* p = 2 product/sum and 1 - e^2 = 4 product/sum^2, where d product = r2 d sum - push. */
    const wide p = (wide)orbit->given.p, e = orbit->e, sum = r1 + r2, product = r1 * r2;
    const wide of_sum[2] = {p * r2 / (r1 * sum), (1 - e * e) * e / r1};
    const wide of_push[2] = {-p / product, (1 - e * e) / product};
    for (int i = OF_P; i <= OF_E_SQUARE; i++) {
        out[i] = of_sum[i] * d_sum + of_push[i] * push;
        terms[i] = of_sum[i] * sum_terms + WIDE(fabs)(of_push[i]) * push_terms;
    }
    /* Lz = x L and Q = (1 - x^2)(L^2 + beta), with beta = a^2 (1 - E^2). */
    const wide divisor = 2 * (c->total_l * c->total_l + x * x * a * a * c->binding);
    out[OF_X] = ((1 - x) * (1 + x) * (x * d_beta + 2 * c->total_l * d_lz) - x * d_carter) / divisor;
    terms[OF_X] = WIDE(fabs)(out[OF_X]);
}

void gsf__vary_elements(const gsf_orbit *orbit, const constants_change *change,
                        job_value out[SMOOTH_ELEMENTS])
{
    const wide value[3] = {change->energy, change->lz, change->carter};
    const wide size[3] = {change->energy_terms, change->lz_terms, change->carter_terms};
    const wide rounding = 32 * WIDE_EPSILON * horizon_nearness(orbit);
    for (int i = 0; i < SMOOTH_ELEMENTS; i++)
        out[i] = (job_value){0, 0};
    for (int j = 0; j < 3; j++) {
        wide response[SMOOTH_ELEMENTS], terms[SMOOTH_ELEMENTS];
        respond(orbit, j == 0, j == 1, j == 2, response, terms);
        for (int i = 0; i < SMOOTH_ELEMENTS; i++) {
            out[i].value += response[i] * value[j];
            out[i].error += rounding * terms[i] * size[j];
        }
    }
}

constants_change gsf__vary_action(const gsf_orbit *orbit, int action)
{
    /* dE = Omega dJ, and dQ is that of Sago et al., arXiv:gr-qc/0511151. */
    const wide omega[ACTIONS] = {orbit->omega_phi, orbit->omega_theta, orbit->omega_r};
    const wide own[ACTIONS] = {orbit->carter_m, orbit->polar.upsilon, 0};
    const wide through_energy = orbit->carter_omega * omega[action], lz = action == ACTION_PHI;
    return (constants_change){omega[action],
                              lz,
                              2 * (own[action] + through_energy),
                              WIDE(fabs)(omega[action]),
                              lz,
                              2 * (WIDE(fabs)(own[action]) + WIDE(fabs)(through_energy))};
}
