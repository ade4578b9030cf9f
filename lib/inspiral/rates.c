/* The rates of the elements: on average, and under a force at one point. */
#include "weyl/drift.h"

#include <gsf/inspiral.h>

/*
 * de/dt is a change of e^2 over 2e, and below some e it is all rounding. An orbit with a smaller e
 * takes its rates from this one, whose elements it is given.
 */
static elements at_least(const gsf_orbit *orbit, double least_e)
{
    elements near = orbit->given;
    near.e = near.e < least_e ? least_e : near.e;
    return near;
}

/* The orbit is smooth in e on the scale of its distance from the separatrix. */
static double reach_in_e(const gsf_orbit *orbit)
{
    return fabs((double)(orbit->c.gap / orbit->c.r2)) / 8;
}

gsf_status gsf_rates_average(const gsf_orbit *orbit, const gsf_options *options, gsf_rates *rates,
                             gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(orbit);
    REQUIRE_POINTER(rates);
    const elements near = at_least(orbit, orbit->e > 0 ? pow(WIDEST_EPSILON, 0.25) : 0);
    const gsf_options settings = gsf__options_or_default(options);
    gsf_estimate rate[3];
    const gsf_status status = gsf__drift(&near, DRIFT_OF_ELEMENTS, &settings, rate, error);
    if (!has_result(status))
        return status;
    /* de/dt is odd in e, and the others are even. */
    const bool moved = near.e != orbit->given.e;
    const double ratio = moved ? (double)(orbit->given.e / near.e) : 1;
    const double change = moved ? pow((double)near.e / reach_in_e(orbit), 2) : 0;
    rate[1] = (gsf_estimate){rate[1].value * ratio, rate[1].error * ratio};
    for (int i = 0; i < 3; i++)
        rate[i].error += change * fabs(rate[i].value);
    *rates = (gsf_rates){rate[0], rate[1], rate[2]};
    CHECK(status != GSF_OK || change < settings.tolerance / 8, GSF_TOLERANCE_NOT_MET,
          "round-off limits the rates of an orbit so nearly circular to a relative error of %.2g",
          change);
    return status;
}

/* The changes of E, Lz and Q per unit t that a covariant a_r, a_theta or a_phi makes. */
static constants_change response_to(const gsf_orbit *orbit, const orbit_node *radial,
                                    const orbit_node *polar, int component)
{
    const wide t_rate = radial->rate[RATE_T] + polar->rate[RATE_T];
    const wide proper = (radial->rate[RATE_TAU] + polar->rate[RATE_TAU]) / t_rate;
    const wide motion[3] = {radial->velocity, polar->velocity,
                            radial->rate[RATE_PHI] + polar->rate[RATE_PHI]};
    /* dE/d tau = a_t, which follows from u.a = 0, and dLz/d tau = -a_phi. */
    const wide energy = -proper * motion[component] / t_rate, lz = component == 2 ? -proper : 0;
    /* Q = u_theta^2 + cos^2(theta) (a^2 (1 - E^2) + Lz^2/sin^2(theta)) */
    const wide square = polar->position * polar->position;
    const wide of_energy = -2 * square * orbit->a * orbit->a * orbit->c.energy * energy;
    const wide own = component == 1    ? -2 * proper * polar->velocity
                     : polar->sine > 0 ? 2 * square * orbit->c.lz / (polar->sine * polar->sine) * lz
                                       : 0;
    return (constants_change){energy,          lz,
                              of_energy + own, WIDE(fabs)(energy),
                              WIDE(fabs)(lz),  WIDE(fabs)(of_energy) + WIDE(fabs)(own)};
}

gsf_status gsf_rates_osculating(const gsf_force *force, gsf_force_part part, gsf_real q_r,
                                gsf_real q_theta, gsf_rates *rates, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(rates);
    gsf_vector a;
    TRY(gsf_force_evaluate(force, part, q_r, q_theta, &a, error));
    const gsf_orbit *own = gsf_force_orbit(force);
    CHECK(own->c.gap > 0, GSF_NO_ORBIT, "an unstable circular orbit has no osculating elements");
    const elements near = at_least(own, fmin(sqrt(WIDE_EPSILON), reach_in_e(own) / 4));
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&near, &orbit, error));
    const orbit_node radial = gsf__orbit_radial_node(
        orbit, gsf__orbit_radial_anomaly(orbit, WIDE(remainder)(q_r, 2 * WIDE_PI)));
    const orbit_node polar = gsf__orbit_polar_node(
        orbit, gsf__orbit_polar_anomaly(orbit, WIDE(remainder)(q_theta, 2 * WIDE_PI)));
    const double moved = (double)(near.e - own->given.e) / reach_in_e(own);
    job_value sum[SMOOTH_ELEMENTS] = {{0}};
    for (int c = 0; c < 3; c++) {
        const constants_change change = response_to(orbit, &radial, &polar, c);
        const gsf_estimate push = a.lower[1 + c];
        job_value response[SMOOTH_ELEMENTS];
        gsf__vary_elements(orbit, &change, response);
        for (int i = 0; i < SMOOTH_ELEMENTS; i++) {
            const double weight = fabs((double)response[i].value);
            sum[i].value += response[i].value * push.value;
            sum[i].error += (weight > 0 ? weight * push.error : 0) +
                            (response[i].error + moved * weight) * fabs(push.value);
        }
    }
    const job_value square = sum[OF_E_SQUARE];
    *rates = (gsf_rates){
        to_estimate(sum[OF_P]),
        to_estimate((job_value){square.value / (2 * near.e), square.error / (2 * near.e)}),
        to_estimate(sum[OF_X])};
    gsf_orbit_free(orbit);
    return GSF_OK;
}
