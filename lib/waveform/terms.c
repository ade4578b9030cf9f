/* Finds the terms of the strain: from all modes, from chosen ones, or from a model. */
#include "waveform/terms.h"

#include "weyl/strain.h"

/* The tolerance of chosen modes. They cost little, and their errors then leave no visible steps. */
#define MODE_TOLERANCE 1e-9

/* Adds a mode as weyl/strain.h has it. Its term is smooth through x = 0; see polar_share(). */
static gsf_status add_mode(const term_source *source, int sense, gsf_mode_index mode, cplx direct,
                           cplx mirror, list *terms, gsf_error *error)
{
    const int sign = sense < 0 ? parity(mode.m) : 1;
    mode.k += sense * mode.m;
    const term t = term_of(&source->view, mode, sign * direct, sign * mirror);
    return list_append(terms, &t, 1, sizeof t, error);
}

static cplx complex_at(const job_value *part)
{
    return make_cplx((double)part[0].value, (double)part[1].value);
}

static gsf_status add_all_modes(const term_source *source, const elements *orbit,
                                const gsf_options *options, list *terms, term_quality *quality,
                                gsf_error *error)
{
    job_result found;
    gsf_status status = gsf__strain_harmonics(orbit, source->view.theta, options, &found, error);
    if (!has_result(status))
        return status;
    *quality = (term_quality){(double)found.values->value, (double)found.values->error};
    status = GSF_OK;
    for (size_t i = 1; i < found.count && status == GSF_OK; i += HARMONIC_VALUES) {
        const job_value *h = found.values + i;
        const gsf_mode_index mode = {0, (int)h[HARMONIC_M].value, (int)h[HARMONIC_K].value,
                                     (int)h[HARMONIC_N].value};
        status = add_mode(source, sense_of((wide)orbit->x), mode, complex_at(h + HARMONIC_DIRECT),
                          complex_at(h + HARMONIC_MIRROR), terms, error);
    }
    free(found.values);
    return status;
}

static gsf_status add_chosen_mode(const term_source *source, const gsf_orbit *orbit,
                                  gsf_mode_index mode, const gsf_options *options, list *terms,
                                  term_quality *quality, gsf_error *error)
{
    /* Through x = 0 a mode goes over into one with another k. */
    const int sense = sense_of(orbit->x);
    mode.k += (source->sense - sense) * mode.m;
    gsf_complex_estimate h;
    const gsf_status status = gsf_strain_amplitudes(orbit, options, 1, &mode, &h, error);
    if (!has_result(status))
        return status;
    const wide c = orbit->a * orbit_frequency(orbit, mode.m, mode.k, mode.n);
    double s[2], of_harmonic;
    TRY(harmonic_pair(mode.l, mode.m, options->basis == GSF_BASIS_SPHERICAL ? 0 : (double)c,
                      source->view.theta, s, &of_harmonic, error));
    const cplx amplitude = -make_cplx(h.re, h.im);
    /* In a direction where its harmonics vanish, a mode keeps some of its usual size. */
    const double seen = fmax(fabs(s[0]) + fabs(s[1]), 0.01);
    quality->size += seen * modulus(amplitude);
    quality->error += seen * h.error + of_harmonic * modulus(amplitude);
    return add_mode(source, sense, mode, s[0] * amplitude, parity(mode.k) * s[1] * amplitude, terms,
                    error);
}

static gsf_status add_chosen_modes(const term_source *source, const elements *given,
                                   const gsf_options *options, list *terms, term_quality *quality,
                                   gsf_error *error)
{
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(given, &orbit, error));
    gsf_status status = GSF_OK;
    for (size_t i = 0; i < source->mode_count && status == GSF_OK; i++)
        status = add_chosen_mode(source, orbit, source->modes[i], options, terms, quality, error);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf__add_terms(const term_source *source, const elements *orbit, double gap,
                          double tolerance, list *terms, term_quality *quality, gsf_error *error)
{
    *quality = (term_quality){0};
    if (source->model)
        return gsf__add_model_terms(source->reader, orbit, gap, tolerance, terms, quality, error);
    const gapped_orbit shape = {(double)orbit->a, gap, (double)orbit->e, (double)orbit->x};
    if (source->mode_count > 0)
        return add_chosen_modes(
            source, orbit, gsf__pace_next(source->progress, 1, fmin(tolerance, MODE_TOLERANCE)),
            terms, quality, error);
    return add_all_modes(
        source, orbit,
        gsf__pace_next(source->progress, gsf__strain_work(&shape, tolerance), tolerance), terms,
        quality, error);
}

static gsf_status check_modes(size_t count, const gsf_mode_index *modes, gsf_error *error)
{
    REQUIRE(modes || count == 0, "modes is NULL");
    for (const gsf_mode_index *u = modes; count > 0 && u < modes + count; u++) {
        REQUIRE(u->l >= 2 && u->l <= GSF_LMAX && u->m >= -u->l && u->m <= u->l && u->k >= -1000 &&
                    u->k <= 1000 && u->n >= -20000 && u->n <= 20000,
                "the mode (%d, %d, %d, %d) must have 2 <= l <= %d, |m| <= l, |k| <= 1000 and "
                "|n| <= 20000",
                u->l, u->m, u->k, u->n, GSF_LMAX);
        for (const gsf_mode_index *v = modes; v < u; v++)
            for (int sign = -1; sign <= 1; sign += 2)
                REQUIRE(u->l != v->l || u->m != sign * v->m || u->k != sign * v->k ||
                            u->n != sign * v->n,
                        "the mode (%d, %d, %d, %d) comes twice: each brings its mirror with it",
                        u->l, u->m, u->k, u->n);
    }
    return GSF_OK;
}

gsf_status gsf__open_terms(term_source *source, gsf_error *error)
{
    const gsf_view *view = &source->view;
    TRY(check_polar_angle(view->theta, error));
    REQUIRE(fabs(view->phi) <= MAX_PHASE, "phi = %g must be within %g of 0", view->phi, MAX_PHASE);
    REQUIRE(fabs(view->polarization) <= MAX_PHASE,
            "the polarization angle %g must be within %g of 0", view->polarization, MAX_PHASE);
    TRY(check_modes(source->mode_count, source->modes, error));
    return source->model ? gsf__open_reader(source->model, view, &source->reader, error) : GSF_OK;
}

void gsf__close_terms(term_source *source)
{
    gsf__close_reader(source->reader);
}
