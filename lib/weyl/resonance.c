/*
 * The fluxes on a resonance (Flanagan, Hughes and Ruangsri, arXiv:1208.3906). The modes of one l, m
 * and omega add as amplitudes, each turned by exp(-i k q), where q is the polar phase at
 * periastron.
 *
 * The mirror (l, -m, -k, -n) of a mode has the amplitude (-1)^(l+k) conj(Z). So the mirror of a
 * family carries what the family would at q + pi. The two differ if it holds k of both parities.
 */
#include "orbit/conversion.h"
#include "summation/series.h"
#include "weyl/spectrum.h"

enum { MAX_PHASES = 1000 };

typedef struct {
    elements orbit;
    int radial, polar, phases;
    const widest *phase;
    double mismatch; /* By how much the orbit misses the resonance, relatively. */
} resonance_request;

/* Its table has the fluxes at each phase, and then their absolute values. */
typedef struct {
    const resonance_request *request;
    const gsf_orbit *orbit;
    spectrum spectrum;
    lmode_table table;
} resonant_sum;

/* The modes of a list are sorted by their multiple of the common frequency, which is kept in n. */
static int by_frequency(const void *left, const void *right)
{
    const recorded_mode *u = left, *v = right;
    return u->n != v->n ? (u->n > v->n) - (u->n < v->n) : (u->k > v->k) - (u->k < v->k);
}

/* |Z|^2 of a family, and Re(Z conj(Y)), where Y has each amplitude times its k. */
typedef struct {
    real norm, with_k;
} family_power;

/* The sum over a family and, if `mirrored`, over its mirror too. */
static family_power power_of(const recorded_mode *mode, size_t count, gsf_side side, real q,
                             bool mirrored)
{
    cplx z[2] = {0, 0}, y[2] = {0, 0}; /* By the parity of k. */
    for (size_t i = 0; i < count; i++) {
        const cplx term = mode[i].amplitude[side] * unit_phase((mode->k - mode[i].k) * q);
        z[mode[i].k & 1] += term;
        y[mode[i].k & 1] += mode[i].k * term;
    }
    family_power power = {0, 0};
    for (int sign = 1; sign >= (mirrored ? -1 : 1); sign -= 2) {
        const cplx whole = z[0] + sign * z[1];
        power.norm += real_part(whole * conjugate(whole));
        power.with_k += real_part(whole * conjugate(y[0] + sign * y[1]));
    }
    return power;
}

/* Adds modes that share their frequency to a row of the table. For m > 0 it adds their mirrors. */
static void add_family(const resonant_sum *sum, int m, const recorded_mode *mode, size_t count,
                       gsf_estimate *row)
{
    const resonance_request *r = sum->request;
    const gsf_orbit *orbit = sum->orbit;
    const real omega = (real)(m * orbit->omega_phi + mode->n * orbit->omega_theta / r->polar);
    const real carter = (real)(2 * (orbit->carter_m * m + orbit->carter_omega * omega));
    const real of_k = (real)(2 * orbit->polar.upsilon);
    for (int side = 0; side < 2; side++) {
        const bool negative = side == GSF_SIDE_IN ? mode->superradiant : omega < 0;
        const real sign = negative ? -1 : 1, weight = m ? 2 : 1;
        gsf_estimate *out = row + (side == GSF_SIDE_IN);
        for (int phase = 0; phase < r->phases; phase++, out += FLUXES) {
            const family_power power = power_of(mode, count, side, (real)r->phase[phase], m > 0);
            out[0].value += sign * omega * power.norm;
            out[2].value += sign * m * power.norm;
            out[4].value += sign * (carter * power.norm + of_k * power.with_k);
        }
        double size = 0, carter_size = 0;
        for (size_t i = 0; i < count; i++) {
            size += modulus(mode[i].amplitude[side]);
            carter_size += modulus(mode[i].amplitude[side]) * size_of(carter + of_k * mode[i].k);
        }
        out[0].value += size_of(weight * omega) * size * size;
        out[2].value += size_of(weight * m) * size * size;
        out[4].value += size_of(weight) * size * carter_size;
    }
}

static void add_multipole(resonant_sum *sum, const lmode_table *moduli)
{
    const int l = ++sum->table.lmax, width = sum->table.width;
    gsf_estimate *row = sum->table.mode + (size_t)l * width;
    for (int m = 0; m <= l; m++) {
        mode_list *list = list_of(&sum->spectrum, l, m);
        for (size_t i = 0; i < list->count; i++)
            list->mode[i].n =
                list->mode[i].n * sum->request->radial + list->mode[i].k * sum->request->polar;
        if (list->count)
            qsort(list->mode, list->count, sizeof *list->mode, by_frequency);
        for (size_t first = 0, end = 0; first < list->count; first = end) {
            while (end < list->count && list->mode[end].n == list->mode[first].n)
                end++;
            add_family(sum, m, list->mode + first, end - first, row);
        }
        free(list->mode);
        *list = (mode_list){0};
    }
    /* An error in an amplitude meets, at the worst, all the others. */
    for (int column = 0; column < width; column++) {
        const gsf_estimate all = lmode(moduli, l, column % FLUXES);
        row[column].error = all.error * (2 * all.value + all.error);
    }
}

static gsf_status assess(void *context, const lmode_table *moduli, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    resonant_sum *sum = context;
    const int columns = sum->request->phases * FLUXES;
    TRY(gsf__spectrum_check(&sum->spectrum, moduli->lmax, error));
    TRY(gsf__job_allocate(result, columns, error));
    while (sum->table.lmax < moduli->lmax)
        add_multipole(sum, moduli);
    for (int column = 0; column < columns; column++) {
        const int i = column % FLUXES;
        job_value *flux = &result->values[column];
        const sum_error e = gsf__sum_signed_terms(&sum->table, column, columns + i, flux);
        const double gross = gross_flux(&sum->table, columns + i), net = fabs((double)flux->value);
        include_quality(achieved, e.error, e.noise, reference_size(net, gross));
        /* Off the resonance, modes of one family turn against each other. */
        flux->error += 100 * sum->request->mismatch * gross;
        const double allowed = relative(fmax(net - 2 * e.error, LEAST_SIZE * gross),
                                        2 * (double)lmode(moduli, moduli->lmax, i).value);
        scale[i] = column == i ? allowed : fmin(scale[i], allowed);
    }
    return GSF_OK;
}

DEFINE_JOB(resonance)
{
    const resonance_request *wanted = request;
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(&wanted->orbit, &orbit, error));
    const int width = (wanted->phases + 1) * FLUXES;
    resonant_sum context = {
        wanted,
        orbit,
        {.weights = weights_of_constants(orbit)},
        {width, 1, calloc((size_t)(GSF_LMAX + 1) * width, sizeof(gsf_estimate))}};
    /* No mode takes Q from an equatorial orbit, and no error is small beside a flux of 0. */
    if (!is_inclined(&orbit->given))
        context.spectrum.weights.of[2] = (flux_weight){0};
    mode_sum sum;
    gsf_status status = context.table.mode
                            ? gsf__spectrum_start(orbit, &context.spectrum, &sum, error)
                            : NO_MEMORY();
    sum.assess = assess;
    sum.assessor_context = &context;
    if (status == GSF_OK)
        status = gsf__mode_sum(&sum, options, result, error);
    gsf__spectrum_free(&context.spectrum);
    free(context.table.mode);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf_weyl_resonant_flux(const gsf_weyl *weyl, int radial, int polar, size_t count,
                                  const gsf_real *q_theta, gsf_fluxes *fluxes, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(weyl);
    REQUIRE_POINTER(q_theta);
    REQUIRE_POINTER(fluxes);
    TRY(gsf__check_resonance(radial, polar, error));
    REQUIRE(count >= 1 && count <= MAX_PHASES, "count = %zu must be from 1 to %d", count,
            MAX_PHASES);
    widest phase[MAX_PHASES];
    for (size_t i = 0; i < count; i++) {
        REQUIRE(size_of(q_theta[i]) <= MAX_PHASE, "the phase q_theta = %g must be within %g of 0",
                (double)q_theta[i], MAX_PHASE);
        phase[i] = reduced_angle(q_theta[i]);
    }
    const gsf_orbit *orbit = weyl->orbit;
    const wide ratio = orbit->omega_r / orbit->omega_theta;
    const double mismatch = fabs((double)(ratio * polar / radial - 1));
    REQUIRE(mismatch <= fmax(1e-5 * weyl->options.tolerance, 1e3 * REAL_EPSILON),
            "Omega_r/Omega_theta = %.17g is not %d/%d; find p with gsf_elements_of_resonance()",
            (double)ratio, radial, polar);
    const resonance_request request = {orbit->given, radial, polar, (int)count, phase, mismatch};
    job_result result;
    const gsf_status status = RUN_JOB(resonance, &request, &weyl->options, &result);
    for (size_t i = 0; i < result.count / FLUXES; i++)
        fluxes[i] = load_fluxes(result.values + i * FLUXES);
    free(result.values);
    return status;
}
