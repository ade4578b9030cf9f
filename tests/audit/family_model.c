/* The rates of a model, against those of the fluxes. */
#include "draw.h"
#include "families.h"
#include "models.h"

static double separatrix(double a, double e, double x)
{
    gsf_estimate p = {NAN, NAN};
    gsf_orbit_separatrix(a, e, x, &p, NULL);
    return p.value;
}

static gsf_interval around(double middle, double reach, double least, double most)
{
    return (gsf_interval){fmax(middle - reach, least), fmin(middle + reach, most)};
}

/*
 * In turn the orbit is circular, eccentric and inclined, and one in thirty is both. The dearer ones
 * are in a weaker field.
 */
model_case draw_model_case(audit_case *c, bool amplitudes)
{
    const bool eccentric = c->index % 3 == 1 || c->index % 30 == 29, inclined = c->index % 3 == 2;
    elements o = {draw_signed_spin(c, 0.05), 0, 0, 0};
    o.e = eccentric ? draw_logarithmic(c, 1e-3, 0.25) : 0;
    o.x = inclined ? draw_uniform(c, -1, 1) : with_random_sign(c, 1);
    const double least = eccentric && inclined ? 300 : (eccentric || inclined ? 20 : 0.5);
    const double gap = draw_logarithmic(c, least * (amplitudes ? 3 : 1), 2000);
    o.p = rounded(separatrix(o.a, o.e, o.x) + gap, 6);
    model_case drawn = {o,
                        {.tolerance = draw_logarithmic(c, 1e-6, 1e-4), .escalation = true},
                        0,
                        {{o.a, o.a},
                         around(o.p, 0.2 * gap, 0, INFINITY),
                         around(o.e, 0.2 * o.e, 0, 1),
                         around(o.x, inclined ? 0.02 : 0, -1, 1),
                         0}};
    drawn.amplitude_tolerance = amplitudes ? draw_logarithmic(c, 1e-3, 3e-2) : 0;
    if (!eccentric && !inclined)
        drawn.box.a = around(o.a, 0.02, -0.99, 0.99);
    return drawn;
}

gsf_model *build_model(job *j, const model_case *drawn)
{
    gsf_model *model = NULL;
    succeeded(j, gsf_model_create(&drawn->box, drawn->amplitude_tolerance, j->options, &model,
                                  &j->error));
    return model;
}

/* Anywhere, and often close to the lower end. */
static double draw_within(audit_case *c, gsf_interval side)
{
    const double part = draw_chance(c, 0.4) ? draw_logarithmic(c, 1e-5, 1) : draw_uniform(c, 0, 1);
    return side.low + (side.high - side.low) * part;
}

/* A circular box is wide, and is cut at the separatrix. So is one eccentric box in ten. */
void audit_model_rates(audit_case *c)
{
    enum { ORBITS = 6 };
    model_case drawn = draw_model_case(c, false);
    gsf_box *box = &drawn.box;
    if (box->a.high > box->a.low)
        *box = (gsf_box){
            around(drawn.orbit.a, 0.2, -0.9, 0.9), {0, drawn.orbit.p + 3}, box->e, box->x, 0};
    if (c->index % 10 == 4) {
        *box = (gsf_box){{0, 0}, {0, 7}, {0, 0.2}, {1, 1}, 0};
        drawn.settings.tolerance = 1e-4;
    }
    job j = start_job(c, "model", drawn.orbit, drawn.settings);
    gsf_model *model = build_model(&j, &drawn);
    for (int i = 0; i < ORBITS && model; i++) {
        elements o = {draw_within(c, box->a), 0, 0, 0};
        o.e = draw_within(c, box->e);
        o.x = draw_within(c, box->x);
        o.p = draw_within(
            c, (gsf_interval){fmax(box->p.low, separatrix(o.a, o.e, o.x) + 1.01e-4), box->p.high});
        job oracle =
            start_job(c, "rates", o,
                      (settings){.tolerance = drawn.settings.tolerance / 100, .escalation = true});
        gsf_rates found, truth;
        if (succeeded(&j, gsf_rates_from_model(oracle.orbit, model, &found, &j.error)) &&
            succeeded(&oracle,
                      gsf_rates_average(oracle.orbit, oracle.options, &truth, &oracle.error))) {
            judge(&j, "pdot", from_real(found.pdot), from_real(truth.pdot));
            judge(&j, "eccdot", from_real(found.eccdot), from_real(truth.eccdot));
            judge(&j, "xdot", from_real(found.xdot), from_real(truth.xdot));
        }
        end_job(&oracle);
    }
    gsf_model_free(model);
    end_job(&j);
}
