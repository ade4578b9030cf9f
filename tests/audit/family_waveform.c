/* The strain of geodesics and of inspirals, against boxes of 2 Z S exp(i phase)/omega^2. */
#include "box.h"
#include "cost.h"
#include "draw.h"
#include "families.h"
#include "models.h"

typedef struct {
    job *oracle;
    double theta, phi, polarization;
    measured phase[3]; /* Radial, polar and azimuthal. */
} moment;

/* `sense` is -1 for the mirror of the mode, whose Z is (-1)^(l+k) conj(Z). */
static bool add_wave(const moment *at, const gsf_mode_index *index, const gsf_mode *mode, int sense,
                     measured *sum)
{
    job *j = at->oracle;
    const double omega = mode->omega.value;
    gsf_harmonic *harmonic;
    gsf_estimate polar = {0};
    const bool ok =
        succeeded(j, gsf_harmonic_create(-2, index->l, sense * index->m,
                                         sense * j->elements.a * omega, &harmonic, &j->error)) &&
        succeeded(j, gsf_harmonic_evaluate(harmonic, at->theta, 0, &polar, &j->error));
    gsf_harmonic_free(harmonic);
    measured phase = {(long double)index->m * at->phi, 0};
    for (int i = 0; i < 3; i++)
        phase = plus(phase, scaled_by(-(int[]){index->n, index->k, index->m}[i], at->phase[i]));
    measured wave = {2 * unscaled(mode->z_up) * cexpl(I * phase.value) / (omega * omega), 0};
    wave.error = magnitude(wave) *
                 (relative_error(mode->z_up) + phase.error + 2 * mode->omega.error / fabs(omega));
    if (sense < 0)
        wave.value = ((index->l + index->k) % 2 ? -1 : 1) * conjl(wave.value);
    *sum = plus(*sum, times(wave, from_real(polar)));
    return ok;
}

static bool add_waves(void *context, const mode_list *modes, measured *sum)
{
    bool ok = true;
    for (size_t i = 0; i < modes->count; i++)
        for (int sense = -1; ok && sense <= 1 && frequency_of(&modes->mode[i]) != 0; sense += 2)
            if (unscaled(modes->mode[i].z_up) != 0)
                ok = add_wave(context, &modes->index[i], &modes->mode[i], sense, sum);
    return ok;
}

/* `sum` is h+ - i hx along the hole's axes. */
static void judge_polarizations(const job *j, gsf_strain found, const moment *at, measured sum)
{
    const long double complex turned = sum.value * cexpl(-2 * I * at->polarization);
    judge(j, "h_plus", (measured){found.plus, found.error}, (measured){creall(turned), sum.error});
    judge(j, "h_cross", (measured){found.cross, found.error},
          (measured){-cimagl(turned), sum.error});
}

/* The strain is asked for among its neighbours, which makes it share their work. */
static void judge_strain(job *j, const gsf_waveform *waveform, double t, elements orbit, moment at)
{
    enum { TIMES = 300, JUDGED = 41 };
    double times[TIMES];
    gsf_strain h[TIMES];
    for (int i = 0; i < TIMES; i++)
        times[i] = t * (1 + 1e-5 * (i - JUDGED));
    add_flag(j, "t", t);
    if (!succeeded(j, at.polarization != 0
                          ? gsf_waveform_evaluate_padded(waveform, TIMES, times, h, &j->error)
                          : gsf_waveform_evaluate(waveform, TIMES, times, h, &j->error)))
        return;
    job oracle = start_job(j->owner, "mode", orbit, (settings){.tolerance = 1e-15});
    at.oracle = &oracle;
    const gsf_strain found = h[JUDGED];
    box b = {&oracle, -2, 1, add_waves, &at, .goal = {found.error}};
    measured sum;
    if (sum_all_multipoles(&b, &sum))
        judge_polarizations(j, found, &at, sum);
    end_job(&oracle);
}

static job start_case(audit_case *c, region where, double modes, moment *at)
{
    *at = (moment){0};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_settings(c, 1e-7);
    make_affordable(c, LIKE_FIELD, modes, &orbit, &chosen);
    job j = start_job(c, "waveform", orbit, chosen);
    at->theta = draw_chance(c, 0.2) ? draw_below(c, 3) * PI / 2 : draw_uniform(c, 0, PI);
    at->phi = draw_uniform(c, -PI, PI);
    add_flag(&j, "theta", at->theta);
    add_flag(&j, "phi", at->phi);
    return j;
}

void audit_waveform(audit_case *c)
{
    const region where = {
        .inclined = 0.5, .eccentric = 0.7, .e_max = 0.8, .gap_min = 0.2, .spin_margin = 1e-6};
    moment at;
    job j = start_case(c, where, 4e3, &at);
    const double t = rounded(draw_uniform(c, -300, 300) * pow(j.elements.p, 1.5), 5);
    /* To start from the phases of a later moment is to shift the time. */
    const gsf_orbit_state later = state_after(&j, draw_chance(c, 0.5) ? draw_uniform(c, -3, 3) : 0);
    const gsf_phases start = {later.q_r, later.q_theta, later.position.phi};
    for (int i = 0; i < 3; i++) {
        const measured omega = orbit_constant(&j, GSF_ORBIT_OMEGA_R + i);
        at.phase[i] = scaled_by((long double)t + later.position.t, omega);
        at.phase[i].error += 1e-13 * fabs(later.position.t) * magnitude(omega);
    }
    gsf_waveform *waveform;
    if (succeeded(&j, gsf_waveform_create(j.orbit, &start, at.theta, at.phi, j.options, &waveform,
                                          &j.error)))
        judge_strain(&j, waveform, t, j.elements, at);
    gsf_waveform_free(waveform);
    end_job(&j);
}

/* The oracle has the inspiral's own elements and phases, which their family judges. */
void audit_waveform_inspiral(audit_case *c)
{
    const region where = {
        .inclined = 0.4, .eccentric = 0.5, .e_max = 0.4, .gap_min = 1.5, .spin_margin = 1e-3};
    moment at;
    job j = start_case(c, where, 1e3, &at);
    job path = start_job(c, "inspiral", j.elements, (settings){.tolerance = 1e-8});
    const double gap = rounded(0.6 * (j.elements.p - innermost_p(j.elements)), 3);
    const double ratio = fmin(1, 1e-4 * pow(j.elements.p, 2.5));
    add_flag(&j, "end-gap", gap);
    add_flag(&j, "mass-ratio", ratio);
    gsf_inspiral *inspiral = NULL;
    gsf_waveform *waveform = NULL;
    gsf_inspiral_state s;
    gsf_estimate separatrix;
    gsf_orbit_separatrix(j.elements.a, j.elements.e, j.elements.x, &separatrix, NULL);
    if (j.elements.p - separatrix.value > 1.1 * gap &&
        succeeded(&path, gsf_inspiral_create(j.orbit, NULL, ratio, gap, path.options, &inspiral,
                                             &path.error)) &&
        succeeded(&j, gsf_inspiral_sample(inspiral, draw_uniform(c, 0, 0.9), &s, &j.error)) &&
        succeeded(&j, gsf_waveform_create_inspiral(inspiral, INFINITY, at.theta, at.phi, j.options,
                                                   &waveform, &j.error))) {
        for (int i = 0; i < 3; i++)
            at.phase[i] =
                (measured){(gsf_estimate[]){s.phase_r, s.phase_theta, s.phase_phi}[i].value, 0};
        judge_strain(&j, waveform, s.t.value,
                     (elements){j.elements.a, s.p.value, s.e.value, s.x.value}, at);
    }
    gsf_waveform_free(waveform);
    gsf_inspiral_free(inspiral);
    end_job(&path);
    end_job(&j);
}

/* A wave that is observed along an inspiral, and a moment of a far tighter inspiral to judge it by.
 */
typedef struct {
    gsf_waveform *waveform;
    double t;
    elements orbit;
    moment at;
} observation;

/* The plan runs forwards or backwards for about a `part` of the time that the orbit takes to
 * shrink. */
static bool observe(audit_case *c, job *j, double part, const gsf_model *model, size_t count,
                    const gsf_mode_index *modes, observation *o)
{
    const elements start = j->elements;
    gsf_estimate separatrix;
    gsf_orbit_separatrix(start.a, start.e, start.x, &separatrix, NULL);
    const double gap = start.p - separatrix.value;
    const double ratio = fmin(1, draw_logarithmic(c, 1e-6, 1e-3) * pow(start.p, 2.5));
    const double time = part * gap * gap * start.p * start.p / 20 * pow(1 - start.e, 2) / ratio;
    gsf_inspiral_plan plan = {start.a, start.p, start.e,
                              start.x, ratio,   .duration = rounded(with_random_sign(c, time), 3)};
    plan.start.q_r = draw_uniform(c, -PI, PI);
    plan.start.q_theta = draw_uniform(c, -PI, PI);
    gsf_view view = {draw_uniform(c, 0, PI), 0, 0};
    view.phi = draw_uniform(c, -PI, PI);
    view.polarization = draw_uniform(c, 0.1, PI);
    *o = (observation){
        .t = plan.duration * draw_uniform(c, 0.3, 0.99),
        .at = {.theta = view.theta, .phi = view.phi, .polarization = view.polarization}};
    add_flag(j, "mass-ratio", ratio);
    add_flag(j, "duration", plan.duration);
    job rough = start_job(c, "inspiral", start, (settings){.tolerance = 1e-2});
    job tight =
        start_job(c, "inspiral", start, (settings){.tolerance = 1e-5 * j->settings.tolerance});
    gsf_inspiral *inspiral[2] = {NULL, NULL};
    gsf_inspiral_state s = {0};
    const bool ok =
        succeeded(&rough,
                  gsf_inspiral_solve(&plan, model, rough.options, &inspiral[0], &rough.error)) &&
        succeeded(j, gsf_waveform_observe(inspiral[0], GSF_INSPIRAL_REFINED, INFINITY, model, &view,
                                          count, modes, j->options, &o->waveform, &j->error)) &&
        succeeded(&tight,
                  gsf_inspiral_solve(&plan, NULL, tight.options, &inspiral[1], &tight.error)) &&
        succeeded(&tight, gsf_inspiral_evaluate(inspiral[1], o->t, &s, &tight.error));
    o->orbit = (elements){start.a, s.p.value, s.e.value, s.x.value};
    for (int i = 0; i < 3; i++)
        o->at.phase[i] = from_real((gsf_estimate[]){s.phase_r, s.phase_theta, s.phase_phi}[i]);
    gsf_inspiral_free(inspiral[0]);
    gsf_inspiral_free(inspiral[1]);
    end_job(&rough);
    end_job(&tight);
    return ok;
}

static job start_observed_case(audit_case *c)
{
    const region where = {
        .inclined = 0.4, .eccentric = 0.5, .e_max = 0.4, .gap_min = 0.3, .spin_margin = 1e-2};
    elements orbit = draw_orbit(c, where);
    settings chosen = draw_settings(c, 1e-5);
    make_affordable(c, LIKE_FIELD, 5e2, &orbit, &chosen);
    gsf_estimate separatrix;
    gsf_orbit_separatrix(orbit.a, orbit.e, orbit.x, &separatrix, NULL);
    orbit.p = rounded(fmin(fmax(orbit.p, 1.3 * separatrix.value), 1e4), 6);
    return start_job(c, "waveform", orbit, chosen);
}

/* The whole error, with that of the phases. */
void audit_waveform_observed(audit_case *c)
{
    job j = start_observed_case(c);
    observation o;
    if (observe(c, &j, draw_logarithmic(c, 1e-6, 0.05), NULL, 0, NULL, &o))
        judge_strain(&j, o.waveform, o.t, o.orbit, o.at);
    gsf_waveform_free(o.waveform);
    end_job(&j);
}

void audit_model_waveform(audit_case *c)
{
    const model_case drawn = draw_model_case(c, true);
    job build = start_job(c, "model", drawn.orbit, drawn.settings);
    job j =
        start_job(c, "waveform", drawn.orbit, (settings){.tolerance = drawn.amplitude_tolerance});
    gsf_model *model = build_model(&build, &drawn);
    observation o = {0};
    if (model && observe(c, &j, SAFE_PART, model, 0, NULL, &o))
        judge_strain(&j, o.waveform, o.t, o.orbit, o.at);
    gsf_waveform_free(o.waveform);
    gsf_model_free(model);
    end_job(&j);
    end_job(&build);
}

/* One mode, with its mirror. */
void audit_waveform_modes(audit_case *c)
{
    job j = start_observed_case(c);
    gsf_mode_index index = draw_mode(c, j.elements, -2, 5);
    index.m = index.m ? index.m : 1;
    observation o;
    gsf_strain found;
    if (observe(c, &j, draw_logarithmic(c, 1e-6, 0.05), NULL, 1, &index, &o) &&
        succeeded(&j, gsf_waveform_evaluate_padded(o.waveform, 1, &o.t, &found, &j.error))) {
        /* Through x = 0 the mode goes over into one with another k. */
        index.k += ((o.orbit.x < 0) - (j.elements.x < 0)) * 2 * index.m;
        job oracle =
            start_job(c, "mode", o.orbit, (settings){.tolerance = 1e-12, .escalation = true});
        o.at.oracle = &oracle;
        gsf_weyl *weyl = NULL;
        gsf_mode mode;
        measured sum = {0, 0};
        if (succeeded(&oracle,
                      gsf_weyl_create(oracle.orbit, oracle.options, &weyl, &oracle.error)) &&
            succeeded(&oracle, gsf_weyl_modes(weyl, -2, 1, &index, &mode, &oracle.error)) &&
            add_waves(&o.at, &(mode_list){1, &index, &mode}, &sum))
            judge_polarizations(&j, found, &o.at, sum);
        gsf_weyl_free(weyl);
        end_job(&oracle);
    }
    gsf_waveform_free(o.waveform);
    end_job(&j);
}
