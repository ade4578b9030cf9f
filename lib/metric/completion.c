/*
 * The part of the perturbation that no Weyl scalar shows. Outside it is the change of mass and
 * angular momentum (van de Meent, arXiv:1705.06366). Inside it is pure gauge: the changes of the
 * horizon's redshift and rotation that the first law asks for, which keep t and phi continuous.
 */
#include "metric/internal.h"

/* The change of g when the mass and angular momentum change. */
static void vary_metric(real a, const gsf_point *point, real mass, real spin, tensor *h)
{
    const kerr k =
        gsf__kerr(h->order, make_cplx(1, COMPLEX_STEP * mass),
                  make_cplx(a, COMPLEX_STEP * (spin - a * mass)), point->r, point->theta);
    jet g[4][4];
    gsf__kerr_metric_jets(&k, g);
    for (int b = 0; b < 4; b++)
        for (int c = b; c < 4; c++) {
            for (int i = 0; i < jet_terms(h->order); i++)
                g[b][c].c[i] = imag_part(g[b][c].c[i]) / COMPLEX_STEP;
            gsf__tensor_set(h, b, c, &g[b][c]);
        }
}

static void variations(const gsf_orbit *orbit, const gsf_orbit_state *state, double accuracy,
                       gsf_estimate *values)
{
    (void)accuracy;
    const real *u = state->u, r = state->position.r;
    for (int i = BY_MASS; i <= BY_SPIN; i++) {
        tensor h = {.order = 0};
        vary_metric((real)orbit->a, &state->position, i == BY_MASS, i == BY_SPIN, &h);
        real size = 0;
        for (int b = 0; b < 4; b++)
            for (int c = 0; c < 4; c++)
                size += REAL(fabs)(real_part(h.at[b][c]) * u[b] * u[c]);
        values[i] = (gsf_estimate){real_part(contract(h.at, u, u)), 8 * REAL_EPSILON * size};
    }
    const real tilt = 4 * u[T] / (r * r * r);
    values[BY_TILT] = (gsf_estimate){tilt, 8 * REAL_EPSILON * tilt};
}

gsf_status gsf__completion_prepare(const gsf_orbit *orbit, gsf_frame frame, double tolerance,
                                   completion *c, gsf_error *error)
{
    CHECK(frame == GSF_FRAME_NONE || (orbit->a == 0 && is_circular_equatorial(&orbit->given)),
          GSF_NOT_SUPPORTED, "a choice of frame needs a circular equatorial orbit with a = 0");
    gsf_estimate mean[MAX_AVERAGES];
    gsf__orbit_average(orbit, variations, MAX_AVERAGES, 1e-3 * tolerance, mean);
    /* With a = 0 nothing singles out the axis, and the whole orbital angular momentum counts. */
    const real tilt =
        orbit->a == 0 ? (orbit->x < 0 ? 1 : -1) * (real)WIDE(sqrt)(orbit->c.carter) : 0;
    const real charge[MAX_AVERAGES] = {(real)orbit->c.energy, (real)orbit->c.lz, tilt * tilt},
               z0 = (real)orbit->z0;
    const real inside[COMPLETION_TERMS] = {z0 / 2, -z0 / 2, z0 * tilt};
    const real outside[COMPLETION_TERMS] = {charge[BY_MASS], charge[BY_SPIN], tilt};
    *c = (completion){.orbit = orbit, .frame = frame};
    real size = 0;
    for (int i = 0; i < MAX_AVERAGES; i++) {
        c->huu.value += charge[i] * mean[i].value;
        c->huu.error += REAL(fabs)(charge[i]) * mean[i].error;
        size += REAL(fabs)(charge[i] * mean[i].value);
    }
    c->error = (double)(c->huu.error / size) + 8 * REAL_EPSILON;
    for (int i = 0; i < COMPLETION_TERMS; i++) {
        const real weight = inside[i] * mean[i].value;
        c->weight[GSF_SIDE_IN][i] = (gsf_estimate){weight, REAL(fabs)(inside[i]) * mean[i].error +
                                                               c->error * REAL(fabs)(weight)};
        c->weight[GSF_SIDE_UP][i] = (gsf_estimate){outside[i], c->error * REAL(fabs)(outside[i])};
    }
    return GSF_OK;
}

static void add_component(tensor *h, int a, int b, jet value)
{
    tensor part = {.order = h->order};
    gsf__tensor_set(&part, a, b, &value);
    h->at[b][a] = h->at[a][b] += part.at[a][b];
    for (int c = 0; c < 4; c++) {
        h->d[b][a][c] = h->d[a][b][c] += part.d[a][b][c];
        for (int d = 0; d < 4; d++)
            h->dd[b][a][c][d] = h->dd[a][b][c][d] += part.dd[a][b][c][d];
    }
}

/* cos and sin of phi - omega t. */
static void rotating_angle(int order, const gsf_point *point, real omega, jet *cosine, jet *sine)
{
    const jet angle =
        jet_axpy(jet_variable(order, PHI, point->phi), -omega, jet_variable(order, T, point->t));
    const cplx phase = unit_phase(real_part(angle.c[0]));
    *cosine = jet_sinusoid(angle, real_part(phase), -imag_part(phase));
    *sine = jet_sinusoid(angle, imag_part(phase), real_part(phase));
}

static void combine_terms(real a, gsf_side side, const real weight[COMPLETION_TERMS],
                          const gsf_point *point, tensor *h)
{
    const kerr k = gsf__kerr(h->order, 1, a, point->r, point->theta);
    *h = (tensor){.order = h->order};
    if (side == GSF_SIDE_UP) {
        vary_metric(a, point, weight[BY_MASS], weight[BY_SPIN], h);
    } else {
        const real alpha = weight[BY_MASS], beta = weight[BY_SPIN];
        jet g[4][4];
        gsf__kerr_metric_jets(&k, g);
        add_component(h, T, T, jet_axpy(jet_scale(2 * alpha, g[T][T]), 2 * beta, g[T][PHI]));
        add_component(h, T, PHI, jet_axpy(jet_scale(alpha, g[T][PHI]), beta, g[PHI][PHI]));
    }
    if (weight[BY_TILT] == 0)
        return;
    const jet drag = side == GSF_SIDE_UP ? jet_scale(-2 * weight[BY_TILT], jet_inverse(k.r))
                                         : jet_scale(-weight[BY_TILT] / 2, k.sigma);
    jet cosine, sine;
    rotating_angle(h->order, point, 0, &cosine, &sine);
    add_component(h, T, THETA, jet_mul(drag, sine));
    add_component(h, T, PHI, jet_mul(jet_mul(drag, cosine), jet_mul(k.sine, k.cosine)));
}

void gsf__completion(const completion *c, gsf_side side, const gsf_point *point, tensor *h)
{
    real weight[COMPLETION_TERMS];
    for (int i = 0; i < COMPLETION_TERMS; i++)
        weight[i] = c->weight[side][i].value;
    combine_terms((real)c->orbit->a, side, weight, point, h);
}

void gsf__completion_error(const completion *c, gsf_side side, int term, const gsf_point *point,
                           tensor *h)
{
    real weight[COMPLETION_TERMS] = {0};
    weight[term] = c->weight[side][term].error;
    if (weight[term] == 0)
        *h = (tensor){.order = h->order};
    else
        combine_terms((real)c->orbit->a, side, weight, point, h);
}

/* Zerilli's even dipole (Phys. Rev. D 2, 2141, 1970) outside, or minus that inside. */
void gsf__dipole(const completion *c, gsf_side side, const gsf_point *point, tensor *h)
{
    *h = (tensor){.order = h->order};
    if (c->frame != (side == GSF_SIDE_UP ? GSF_FRAME_BLACK_HOLE : GSF_FRAME_CENTRE_OF_MASS))
        return;
    const real omega = (real)c->orbit->omega_phi;
    const real strength =
        (side == GSF_SIDE_UP ? 2 : -2) * (real)(c->orbit->c.energy * (c->orbit->c.r2 - 2));
    const kerr k = gsf__kerr(h->order, 1, 0, point->r, point->theta);
    jet cosine, sine;
    rotating_angle(h->order, point, omega, &cosine, &sine);
    const jet over_height = jet_inverse(jet_shift(k.r, -2));
    const jet common = jet_scale(strength, jet_mul(k.sine, over_height));
    const jet radial = jet_scale(3, jet_mul(common, jet_mul(k.r, over_height)));
    add_component(h, T, T,
                  jet_mul(jet_mul(common, cosine),
                          jet_sub(jet_scale(omega * omega, k.sigma), jet_inverse(k.r))));
    add_component(h, T, R, jet_scale(omega, jet_mul(radial, sine)));
    add_component(h, R, R, jet_scale(-1, jet_mul(jet_mul(radial, over_height), cosine)));
}
