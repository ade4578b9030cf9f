/* Each conversion must lead back to an orbit, from its data in quadruple precision rounded once. */
#include "draw.h"
#include "families.h"
#include "quad.h"

#ifdef GSF_HAVE_QUAD

static void judge_elements(const job *j, const char *source, const gsf_elements *found)
{
    const elements o = j->elements;
    judge(j, source, from_real(found->p), (measured){o.p, 0});
    judge(j, source, from_real(found->e), (measured){o.e, 0});
    judge(j, source, from_real(found->x), (measured){o.x, 0});
}

static double rounded_constant(quad_job *q, gsf_orbit_quantity quantity)
{
    return (double)quad_constant(q, quantity);
}

static void check_constants(quad_job *q)
{
    job *j = &q->base;
    const elements o = j->elements;
    gsf_elements found;
    if (succeeded(j, gsf_elements_from_constants(o.a, rounded_constant(q, GSF_ORBIT_ENERGY),
                                                 rounded_constant(q, GSF_ORBIT_LZ),
                                                 rounded_constant(q, GSF_ORBIT_CARTER), &found,
                                                 &j->error)))
        judge_elements(j, "an element from the constants", &found);
    if (succeeded(j, gsf_elements_from_y(o.a, o.p, o.e, rounded_constant(q, GSF_ORBIT_Y), &found,
                                         &j->error)))
        judge_elements(j, "an element from Y", &found);
}

static void check_state(quad_job *q)
{
    job *j = &q->base;
    const double t = draw_uniform(j->owner, 0, 100) / rounded_constant(q, GSF_ORBIT_OMEGA_THETA);
    const double multiple = draw_logarithmic(j->owner, 1e-3, 1e3);
    gsf_quad_orbit_state s;
    if (!succeeded(j, gsf_quad_orbit_evaluate(q->orbit, t, &s, &j->error)))
        return;
    const gsf_point at = {0, (double)s.position.r, (double)s.position.theta,
                          (double)s.position.phi};
    double velocity[4];
    for (int i = 0; i < 4; i++)
        velocity[i] = (double)(multiple * s.u[i]);
    gsf_elements found;
    gsf_phases phases;
    if (succeeded(
            j, gsf_elements_from_state(j->elements.a, &at, velocity, &found, &phases, &j->error)))
        judge_elements(j, "an element from the state", &found);
}

static void check_frequencies(quad_job *q)
{
    job *j = &q->base;
    const elements o = j->elements;
    gsf_elements found[2];
    int count;
    if (!succeeded(j, gsf_elements_from_frequencies(o.a, rounded_constant(q, GSF_ORBIT_OMEGA_R),
                                                    rounded_constant(q, GSF_ORBIT_OMEGA_THETA),
                                                    rounded_constant(q, GSF_ORBIT_OMEGA_PHI), found,
                                                    &count, &j->error)))
        return;
    const int nearer = count > 1 && fabs(found[1].e.value - o.e) < fabs(found[0].e.value - o.e);
    judge_elements(j, "an element from the frequencies", &found[nearer]);
}

/* Omega_r/Omega_theta less its value on the resonance. */
static quad detuning(job *j, quad p, int radial, int polar)
{
    const elements o = j->elements;
    quad_job q = {*j, NULL};
    if (!succeeded(j, gsf_quad_orbit_create(o.a, p, o.e, o.x, &q.orbit, &j->error)))
        return NAN;
    const quad ratio =
        quad_constant(&q, GSF_ORBIT_OMEGA_R) / quad_constant(&q, GSF_ORBIT_OMEGA_THETA);
    gsf_quad_orbit_free(q.orbit);
    return ratio - (quad)radial / polar;
}

/* Below a third, the resonances of an eccentric orbit crowd into the last digits of the separatrix.
 */
static void check_resonance(job *j)
{
    const elements o = j->elements;
    const int polar = (int)draw_logarithmic(j->owner, 2, 1000);
    const int least = (polar + 2) / 3, radial = least + draw_below(j->owner, polar - least);
    gsf_elements found;
    if (!succeeded(j, gsf_elements_of_resonance(o.a, o.e, o.x, radial, polar, &found, &j->error)))
        return;
    const quad p = found.p.value, step = 1e-17 * p, miss = detuning(j, p, radial, polar);
    const quad shift = miss * step / (detuning(j, p + step, radial, polar) - miss);
    judge(j, "the p of a resonance", from_real(found.p),
          from_quad((gsf_quad_estimate){p - shift, GSF_QUAD(fabs)(shift) / 100}));
}

void audit_conversions(audit_case *c)
{
    const region where = {
        .inclined = 0.7, .eccentric = 0.8, .e_max = 0.99, .gap_min = 1e-4, .spin_margin = 1e-6};
    elements orbit = draw_orbit(c, where);
    gsf_estimate last_stable = {NAN, NAN};
    gsf_orbit_separatrix(orbit.a, orbit.e, orbit.x, &last_stable, NULL);
    orbit.p = rounded(last_stable.value * (1 + gap_of(orbit)), 9);
    quad_job q = start_quad_job(c, "orbit", orbit, (settings){.tolerance = 1e-8});
    if (q.orbit) {
        check_constants(&q);
        check_state(&q);
        check_frequencies(&q);
        check_resonance(&q.base);
    }
    end_quad_job(&q);
}
#endif
