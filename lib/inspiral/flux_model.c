/* Between the fluxes, the functions that model them, and the rates of the elements. */
#include "inspiral/flux_model.h"

/* Fluxes too rough to show that the gap closes are taken to close it at this part of their error.
 */
#define LEAST_CLOSING 0.01

/* Stands for an infinite error, which a zero factor would turn into NaN. */
#define UNKNOWN_ERROR 1e100

/* pi/(2 K(k)) for the modulus k of the radial motion. The whirls lower Omega_r by this factor. */
static double whirl_factor(const orbit_constants *c)
{
    double high = 1;
    double low = sqrt((double)(c->gap * (c->r1 - c->r4) / ((c->gap + c->width) * (c->r2 - c->r4))));
    /* Gauss's arithmetic-geometric mean. */
    while (high - low > 1e-9 * high) {
        const double mean = (high + low) / 2;
        low = sqrt(high * low);
        high = mean;
    }
    return (high + low) / 2;
}

/* The units of the three rates: Peters, Phys. Rev. 136, B1224 (1964), Eqs. (5.4) and (5.5). */
static void weak_field_rates(const gsf_orbit *orbit, double rate[FLUX_FUNCTIONS])
{
    const double square = (double)(orbit->e * orbit->e), root = sqrt(1 - square);
    const double scale = -6.4 * pow((double)orbit->given.p, -3.5);
    rate[FLUX_OF_L] = rate[FLUX_OF_PLANE] = scale * pow(root, 3) * (1 + 7 * square / 8);
    /* dJ_r = dE/Omega - dL, divided by e^2. */
    const double of_energy = 73.0 / 24 + 37 * square / 96;
    const double of_l = (1 + root + root * root) / (1 + root) - 7 * pow(root, 3) / 8;
    /* Near the innermost stable circle, J_r goes as Omega_r e^2 and its rate as e^2/Omega_r. */
    rate[FLUX_OF_J_R] = scale * (of_energy + of_l) * whirl_factor(&orbit->c) *
                        (double)(orbit->omega_theta / orbit->omega_r);
}

/* The derivatives of the separatrix by e and by x. On it, r2 - r3 stays 0. */
static void separatrix_slopes(const elements *orbit, double gap, double slope[2])
{
    const widest h = sqrt(WIDEST_EPSILON) * 16, x_step = orbit->x > 0 ? -h : h;
    const elements on = {orbit->a, orbit->p - gap, orbit->e, orbit->x};
    const elements moved[4] = {on,
                               {on.a, on.p + h, on.e, on.x},
                               {on.a, on.p, on.e + h, on.x},
                               {on.a, on.p, on.e, on.x + x_step}};
    wide apart[4];
    for (int i = 0; i < 4; i++) {
        orbit_constants c;
        gsf__orbit_solve(&moved[i], &c);
        apart[i] = c.gap;
    }
    slope[0] = (double)(-(apart[2] - apart[0]) / (apart[1] - apart[0]));
    slope[1] = (double)(-(apart[3] - apart[0]) / (apart[1] - apart[0]) * (wide)(h / x_step));
}

/* What one unit of each of the three rates does to an orbit. */
typedef struct {
    double unit[FLUX_FUNCTIONS];
    element_rates of[FLUX_FUNCTIONS];
} response;

static response response_of(const gsf_orbit *orbit, double gap)
{
    response r;
    double separatrix[2];
    weak_field_rates(orbit, r.unit);
    separatrix_slopes(&orbit->given, gap, separatrix);
    const wide e = orbit->e, x = orbit->x, tilt = (1 - x) * (1 + x);
    const wide of_action[FLUX_FUNCTIONS][ACTIONS] = {
        {x, 1 - WIDE(fabs)(x), 0}, {tilt, -sense_of(x) * tilt, 0}, {0, 0, e * e}};
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        constants_change change = {0};
        for (int action = 0; action < ACTIONS; action++) {
            const constants_change per_action = gsf__vary_action(orbit, action);
            const wide amount = of_action[i][action] * r.unit[i];
            change.energy += per_action.energy * amount;
            change.lz += per_action.lz * amount;
            change.carter += per_action.carter * amount;
        }
        job_value rate[SMOOTH_ELEMENTS];
        gsf__vary_elements(orbit, &change, rate);
        element_rates *of = &r.of[i];
        of->e_square = e > 0 ? (double)rate[OF_E_SQUARE].value : 0;
        of->x = tilt > 0 ? (double)rate[OF_X].value : 0;
        of->gap = (double)rate[OF_P].value - separatrix[1] * of->x -
                  (e > 0 ? separatrix[0] * of->e_square / (2 * (double)e) : 0);
    }
    return r;
}

/* (exp(c q) - 1)/c and its inverse, which tend to q as c -> 0. */
static double compounded(double c, double q)
{
    return c * q == 0 ? q : expm1(c * q) / c;
}

static double uncompounded(double c, double ratio)
{
    return c * ratio == 0 ? ratio : log1p(c * ratio) / c;
}

flux_model gsf__weak_field_model(double first, double last)
{
    flux_model model = {0};
    for (int i = 0; i < FLUX_FUNCTIONS; i++)
        model.function[i] = (curve){1, first, last, {i == FLUX_OF_J_R ? 2 : 0}};
    return model;
}

/*
 * With the functions q, the rate of L is exp(q_L) units. Each of the other two rates multiplies the
 * rate of the gap so far by exp(c q), where c is what one unit of it does to the gap, over what one
 * unit of L does.
 */
element_rates gsf__model_rates(const flux_model *model, const gsf_orbit *orbit, double u,
                               double gap)
{
    const response r = response_of(orbit, gap);
    element_rates sum = {0};
    double so_far = 1;
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        const double c = r.of[i].gap / r.of[FLUX_OF_L].gap;
        const double q = gsf__curve_at(&model->function[i], u) + model->offset[i] +
                         model->slope[i] * (u - model->pivot);
        const double units = i == FLUX_OF_L ? exp(q) : so_far * compounded(c, q);
        sum.e_square += units * r.of[i].e_square;
        sum.x += units * r.of[i].x;
        so_far *= exp(c * q);
    }
    sum.gap = so_far * r.of[FLUX_OF_L].gap;
    return sum;
}

gsf_status gsf__functions_of_fluxes(const gsf_orbit *orbit, double gap,
                                    const gsf_estimate flux[FLUX_FUNCTIONS],
                                    gsf_estimate function[FLUX_FUNCTIONS], gsf_error *error)
{
    const response r = response_of(orbit, gap);
    double so_far = 1, relative_error = 0;
    for (int i = 0; i < FLUX_FUNCTIONS; i++) {
        const double c = r.of[i].gap / r.of[FLUX_OF_L].gap, scale = r.unit[i] * so_far;
        const double ratio = flux[i].value / scale;
        const double ratio_error =
            fmin(fabs(flux[i].error / scale), UNKNOWN_ERROR) + fabs(ratio) * relative_error;
        const double factor = (i != FLUX_OF_L) + c * ratio, factor_error = fabs(c) * ratio_error;
        CHECK(factor + factor_error > 0, GSF_OUT_OF_REACH,
              "at p = %g and e = %g the fluxes take the orbit away from the separatrix",
              (double)orbit->given.p, (double)orbit->e);
        const double kept = factor > 0 ? factor : LEAST_CLOSING * fmin(factor_error, 1);
        /* For a small c, 1 + c ratio would lose the digits of the ratio. */
        const bool slight = i != FLUX_OF_L && factor > 0.5;
        function[i] = (gsf_estimate){slight ? uncompounded(c, ratio) : log(kept) / c,
                                     fmin(ratio_error / kept, UNKNOWN_ERROR)};
        so_far *= kept;
        relative_error += factor_error / kept;
    }
    return GSF_OK;
}
