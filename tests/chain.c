/* Calls the whole API. */
#include "chain.h"

static const chain_hooks *hooks;

static double real_at(double value, int site)
{
    return hooks->real ? hooks->real(value, site) : value;
}

static int integer_at(int value, int site)
{
    return hooks->integer ? hooks->integer(value, site) : value;
}

static bool keep_at(int site)
{
    return !hooks->keep_pointer || hooks->keep_pointer(site);
}

#define R(value) real_at(value, __COUNTER__)
#define N(value) integer_at(value, __COUNTER__)
#define P(pointer) (keep_at(__COUNTER__) ? (pointer) : NULL)

/* `result` is a variable made of doubles alone. */
#define CALL(call, result) (error.message[0] = '\0', inspect_bytes(call, &(result), sizeof(result)))
#define MAKE(call) (error.message[0] = '\0', hooks->inspect(call, NULL, 0))

static void inspect_bytes(gsf_status status, const void *result, size_t size)
{
    hooks->inspect(status, result, (int)(size / sizeof(double)));
}

static gsf_point point(void)
{
    return (gsf_point){R(3), R(30), R(1), R(2)};
}

static void inspect_scaled(gsf_status status, const gsf_scaled *z)
{
    hooks->inspect(status, (const double[]){z->re, z->im, z->error}, 3);
}

/* Whatever the arguments, nothing may run for long. */
static int limit_work(const gsf_progress *progress, void *user)
{
    (void)user;
    return progress->modes > 3000 || (progress->quad && progress->modes > 100);
}

static gsf_options *chain_options(void)
{
    gsf_options *options = NULL;
    MAKE(gsf_options_create(&options, &error));
    MAKE(gsf_options_set_progress(options, limit_work, NULL, &error));
    MAKE(gsf_options_set_lmax(options, 3, &error));
    MAKE(gsf_options_set_threads(options, 2, &error));
    MAKE(gsf_options_set_lmax(P(options), N(3), &error));
    MAKE(gsf_options_set_tolerance(P(options), R(1e-3), &error));
    MAKE(gsf_options_set_threads(P(options), N(2) == 2 ? 2 : -1, &error));
    MAKE(gsf_options_set_gauge(P(options), N(GSF_GAUGE_IRG), &error));
    MAKE(gsf_options_set_basis(P(options), N(GSF_BASIS_SPHEROIDAL), &error));
    MAKE(gsf_options_set_regularization(P(options), N(GSF_REGULARIZATION_ANALYTIC), &error));
    MAKE(gsf_options_set_frame(P(options), N(GSF_FRAME_NONE), &error));
    MAKE(gsf_options_set_max_time(P(options), R(0), &error));
    MAKE(gsf_options_set_keep_best(P(options), N(0), &error));
    MAKE(gsf_options_set_escalation(P(options), N(1), &error));
    return options;
}

static int supply(double r, double theta, gsf_gauge_source *source, void *user)
{
    (void)user;
    source->ll.re = theta / (r * r * r);
    return 0;
}

static void chain_conversions(void)
{
    gsf_elements found[2] = {0};
    gsf_phases phases;
    int count;
    const gsf_point at = point();
    const double velocity[4] = {R(1), R(0.01), R(0.001), R(0.006)};
    CALL(gsf_elements_from_constants(R(0.9), R(0.95), R(1.6), R(8), P(found), &error), found[0]);
    CALL(gsf_elements_from_y(R(0.9), R(8), R(0.3), R(0.5), P(found), &error), found[0]);
    CALL(gsf_elements_from_state(R(0.9), P(&at), P(velocity), P(found), P(&phases), &error),
         phases);
    CALL(gsf_elements_of_resonance(R(0.9), R(0.1), R(1), N(2), N(3), P(found), &error), found[0]);
    CALL(gsf_elements_from_frequencies(R(0), R(0.009), R(0.0109), R(0.0109), P(found), P(&count),
                                       &error),
         found);
}

static void chain_without_orbit(const gsf_options *options)
{
    gsf_estimate value, modes[13] = {{0, 0}};
    gsf_complex_estimate z[4];
    CALL(gsf_orbit_separatrix(R(0.5), R(0.2), R(0.3), P(&value), &error), value);

    chain_conversions();

    gsf_harmonic *harmonic = NULL;
    MAKE(gsf_harmonic_create(N(-2), N(3), N(1), R(9), P(&harmonic), &error));
    CALL(gsf_harmonic_eigenvalue(P(harmonic), P(&value), &error), value);
    CALL(gsf_harmonic_evaluate(P(harmonic), R(1), N(1), P(&value), &error), value);
    CALL(gsf_harmonic_mixing(P(harmonic), N(4), P(&value), &error), value);
    gsf_harmonic_free(harmonic);

    gsf_radial *radial = NULL;
    gsf_radial_value solution = {0};
    MAKE(gsf_radial_create(N(-2), N(3), N(1), R(0.5), R(20), P(&radial), &error));
    CALL(gsf_radial_eigenvalue(P(radial), P(&value), &error), value);
    inspect_scaled(gsf_radial_evaluate(P(radial), N(GSF_SIDE_IN), R(50), P(&solution), &error),
                   &solution.value);
    inspect_scaled(gsf_radial_evaluate_many(P(radial), N(GSF_SIDE_UP), 1, P(&(double){R(9)}),
                                            P(&solution), &error),
                   &solution.value);
    gsf_scattering waves = {0};
    inspect_scaled(gsf_radial_amplitudes(P(radial), N(GSF_SIDE_IN), P(&waves), &error),
                   &waves.reflection);
    gsf_radial_free(radial);

    const gsf_amplitude mode = {N(2), N(1), R(0.3), {R(1), R(2), R(0), N(0)}};
    const gsf_point at = point();
    gsf_scaled amplitude = {0};
    gsf_hertz *hertz = NULL;
    inspect_scaled(
        gsf_hertz_invert(R(0.5), N(2), N(0), N(1), P(&mode), P(&mode.z), P(&amplitude), &error),
        &amplitude);
    MAKE(gsf_hertz_create_from_modes(R(0.5), N(2), N(1), 1, P(&mode), options, P(&hertz), &error));
    CALL(gsf_hertz_evaluate(P(hertz), P(&at), P(z), &error), z[0]);
    gsf_hertz_free(hertz);
    CALL(gsf_gauge_vector(R(0.5), N(1), R(0.3), N(0), P(supply), NULL, R(6), R(1), options, P(z),
                          &error),
         z);

    gsf_modesum *sum = NULL;
    modes[12] = (gsf_estimate){R(1), R(0)};
    const int lmax = N(12);
    MAKE(gsf_modesum_create(lmax > 12 && lmax <= 10000 ? 12 : lmax, P(modes), N(0), N(2), 1,
                            P(modes + 12), P(&sum), &error));
    CALL(gsf_modesum_total(P(sum), P(&value), &error), value);
    CALL(gsf_modesum_coefficient(P(sum), N(1), P(&value), &error), value);
    gsf_modesum_free(sum);
}

/* An lmax for an array of four. */
static int short_lmax(void)
{
    const int lmax = N(3);
    return lmax > 3 && lmax <= GSF_LMAX ? 3 : lmax;
}

static void chain_weyl(const gsf_orbit *orbit, const gsf_options *options)
{
    const gsf_point at = point();
    const gsf_mode_index index = {N(2), N(1), N(0), N(0)};
    gsf_weyl *weyl = NULL;
    gsf_mode mode = {0};
    gsf_fluxes fluxes;
    gsf_complex_estimate psi;
    gsf_complex plain;
    gsf_estimate modes[4];
    MAKE(gsf_weyl_create(P(orbit), options, P(&weyl), &error));
    inspect_scaled(gsf_weyl_modes(P(weyl), N(2), 1, P(&index), P(&mode), &error), &mode.z_up);
    CALL(gsf_weyl_flux(P(weyl), P(&fluxes), NULL, &error), fluxes);
    CALL(gsf_weyl_evaluate(P(weyl), N(-2), P(&at), P(&psi), &error), psi);
    CALL(gsf_weyl_flux_of_spin(P(weyl), N(1), P(&fluxes), NULL, &error), fluxes);
    CALL(gsf_weyl_resonant_flux(P(weyl), N(2), N(3), 1, P(&at.phi), P(&fluxes), &error), fluxes);
    gsf_status status;
    CALL(gsf_weyl_evaluate_many(P(weyl), N(0), 1, P(&at), P(&psi), P(&status), &error), psi);
    CALL(gsf_weyl_singular(P(weyl), N(2), P(&at), P(&plain), &error), plain);
    CALL(gsf_weyl_axisymmetric_lmodes(P(weyl), N(0), short_lmax(), P(modes), &error), modes[2]);
    CALL(gsf_weyl_axisymmetric_limit(P(weyl), P(modes), &error), modes[0]);
    gsf_weyl_free(weyl);
}

static void chain_metric(const gsf_orbit *orbit, const gsf_options *options)
{
    const gsf_point at = point();
    const gsf_mode_index index = {N(2), N(1), N(0), N(0)};
    const double xi[4] = {R(1), R(2), 3, 4};
    static gsf_metric_value h[4];
    gsf_hertz *hertz = NULL;
    gsf_metric *metric = NULL;
    gsf_scaled amplitude = {0};
    gsf_complex_estimate psi;
    double change[4];
    MAKE(gsf_hertz_create(P(orbit), options, P(&hertz), &error));
    inspect_scaled(gsf_hertz_mode(P(hertz), N(2), N(0), P(&index), P(&amplitude), &error),
                   &amplitude);
    CALL(gsf_hertz_evaluate(P(hertz), P(&at), P(&psi), &error), psi);
    MAKE(gsf_metric_create(P(hertz), P(&metric), &error));
    gsf_hertz_free(hertz);
    CALL(gsf_metric_evaluate(P(metric), P(&at), P(h), &error), h[0]);
    gsf_status status;
    CALL(gsf_metric_evaluate_many(P(metric), N(0), 1, P(&at), P(h), P(&status), &error), h[0]);
    gsf_estimate packed[150] = {{0}};
    CALL(gsf_metric_evaluate_packed(P(metric), N(0), 1, P(&at), P(packed), P(&status), &error),
         packed);
    CALL(gsf_metric_unpack(P(metric), N(0), 1, P(&at), P(packed), P(h), &error), h[0]);
    CALL(gsf_metric_lmodes(P(metric), N(1), P(&at), short_lmax(), P(h), &error), h[2]);
    CALL(gsf_metric_completion(P(metric), N(0), P(&at), P(h), &error), h[0]);
    gsf_metric_free(metric);
    CALL(gsf_gauge_force(P(orbit), R(1), P(xi), P(xi), P(xi), P(change), &error), change);
    CALL(gsf_gauge_force_helical(P(orbit), P(xi), P(change), &error), change);
}

/* Check allocates for each assertion that passes, which would disturb the tests of allocation. */
static void check_lmax(int lmax, const void *handle)
{
    if (handle ? lmax < 2 : lmax != -1)
        ck_abort_msg("lmax = %d", lmax);
}

/* A range of harmonics for an array of three. */
static int short_range(void)
{
    const int range = N(1);
    return range > 1 && range <= 1000 ? 1 : range;
}

static void chain_selfforce(const gsf_orbit *orbit, const gsf_options *options)
{
    gsf_complex_estimate series[9][4] = {{{0}}};
    gsf_estimate value[2];
    gsf_vector vector;
    gsf_redshift *redshift = NULL;
    MAKE(gsf_redshift_create(P(orbit), options, P(&redshift), &error));
    CALL(gsf_redshift_get(P(redshift), N(0), P(value), &error), value[0]);
    CALL(gsf_redshift_lmode(P(redshift), N(2), P(value), &error), value[0]);
    check_lmax(gsf_redshift_lmax(redshift), redshift);
    gsf_redshift_free(redshift);

    gsf_force *force = NULL;
    MAKE(gsf_force_create(P(orbit), options, P(&force), &error));
    CALL(gsf_force_evaluate(P(force), N(0), R(1), R(0), P(&vector), &error), vector);
    CALL(gsf_force_lmode(P(force), N(0), N(2), R(1), R(0), P(&vector), &error), vector);
    CALL(gsf_force_losses(P(force), P(value), P(value + 1), &error), value);
    CALL(gsf_force_carter_loss(P(force), P(value), &error), value[0]);
    CALL(gsf_force_fourier(P(force), N(0), short_range(), short_range(), P(series), &error),
         series);
    gsf_rates rates;
    CALL(gsf_rates_osculating(P(force), N(0), R(1), R(0), P(&rates), &error), rates);
    check_lmax(gsf_force_lmax(force), force);
    static unsigned char bytes[1 << 17];
    size_t size = 0;
    gsf_force *copy = NULL;
    MAKE(gsf_force_to_bytes(P(force), sizeof bytes, P(bytes), P(&size), &error));
    MAKE(gsf_force_from_bytes(size <= sizeof bytes ? size : 0, P(bytes), P(&copy), &error));
    gsf_force_free(copy);
    copy = NULL;
    MAKE(gsf_force_load(P(SOURCE_DIRECTORY "/tests/data/force-1.gsf"), P(&copy), &error));
    gsf_force_free(copy);
    gsf_force_free(force);

    gsf_invariants *invariants = NULL;
    MAKE(gsf_invariants_create(P(orbit), options, P(&invariants), &error));
    CALL(gsf_invariants_get(P(invariants), N(1), P(value), &error), value[0]);
    check_lmax(gsf_invariants_lmax(invariants), invariants);
    gsf_invariants_free(invariants);
    CALL(gsf_periastron_shift(P(orbit), options, P(value), &error), value[0]);
}

static void chain_scalar(const gsf_orbit *orbit, const gsf_options *options)
{
    gsf_scalar_force *force = NULL;
    gsf_scalar_value value;
    gsf_estimate loss[3];
    MAKE(gsf_scalar_force_create(P(orbit), options, P(&force), &error));
    CALL(gsf_scalar_force_evaluate(P(force), N(0), R(1), R(0), P(&value), &error), value);
    CALL(gsf_scalar_force_lmode(P(force), N(0), N(2), R(1), R(0), P(&value), &error), value);
    CALL(gsf_scalar_force_losses(P(force), P(loss), P(loss + 1), P(loss + 2), &error), loss);
    check_lmax(gsf_scalar_force_lmax(force), force);
    gsf_scalar_force_free(force);
}

static void chain_waveform(const gsf_waveform *waveform)
{
    gsf_strain strains[2];
    const double times[2] = {R(1), R(2)};
    CALL(gsf_waveform_evaluate(P(waveform), 2, P(times), P(strains), &error), strains);
}

static void chain_waves(const gsf_orbit *orbit, const gsf_options *options)
{
    const gsf_phases start = {R(1), R(2), R(3)};
    const gsf_mode_index index = {N(2), N(1), N(0), N(0)};
    gsf_rates rates;
    gsf_complex_estimate amplitude;
    gsf_waveform *waveform = NULL;
    CALL(gsf_rates_average(P(orbit), options, P(&rates), &error), rates);
    CALL(gsf_strain_amplitudes(P(orbit), options, 1, P(&index), P(&amplitude), &error), amplitude);
    MAKE(gsf_waveform_create(P(orbit), &start, R(1), R(2), options, P(&waveform), &error));
    chain_waveform(waveform);
    gsf_waveform_free(waveform);
}

static void chain_inspiral(const gsf_orbit *orbit, const gsf_options *options)
{
    const gsf_phases start = {R(1), R(2), R(3)};
    gsf_inspiral *inspiral = NULL;
    gsf_inspiral_state state;
    gsf_waveform *waveform = NULL;
    MAKE(gsf_inspiral_create(P(orbit), &start, R(1e-3), R(5), options, P(&inspiral), &error));
    CALL(gsf_inspiral_sample(P(inspiral), R(0.5), P(&state), &error), state);
    CALL(gsf_inspiral_evaluate(P(inspiral), R(10), P(&state), &error), state);
    MAKE(gsf_waveform_create_inspiral(P(inspiral), R(100), R(1), R(2), options, P(&waveform),
                                      &error));
    chain_waveform(waveform);
    gsf_waveform_free(waveform);
    gsf_inspiral_free(inspiral);
}

void run_chain(const chain_hooks *given, const double elements[4], int link)
{
    hooks = given;
    gsf_options *options = chain_options();
    if (!options)
        return;
    if (!elements) {
        chain_without_orbit(options);
        gsf_options_free(options);
        return;
    }
    gsf_orbit *orbit = NULL;
    gsf_estimate value;
    gsf_orbit_state state;
    MAKE(gsf_orbit_create(R(elements[0]), R(elements[1]), R(elements[2]), R(elements[3]), P(&orbit),
                          &error));
    CALL(gsf_orbit_get(P(orbit), N(0), P(&value), &error), value);
    CALL(gsf_orbit_evaluate(P(orbit), R(10), P(&state), &error), state);
    CALL(gsf_orbit_evaluate_mino(P(orbit), R(1), P(&state), &error), state);
    CALL(gsf_orbit_evaluate_from(P(orbit), &(gsf_phases){R(1), R(2), R(3)}, R(10), P(&state),
                                 &error),
         state);
    static void (*const links[])(const gsf_orbit *, const gsf_options *) = {
        chain_weyl, chain_metric, chain_selfforce, chain_scalar, chain_waves};
    links[link](orbit, options);
    /* An inspiral takes many fluxes, so only a circular orbit has one here. */
    if (links[link] == chain_waves && elements[0] == 0 && elements[2] == 0 && elements[3] == 1)
        chain_inspiral(orbit, options);
    gsf_orbit_free(orbit);
    gsf_options_free(options);
}
