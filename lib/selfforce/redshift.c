/*
 * The generalized redshift. The orbit average of a mode's h_uu is the same integral as its
 * source, so in the spheroidal basis each mode gives just the product of its two amplitudes.
 */
#include "selfforce/parameters.h"
#include "selfforce/ring.h"

#include <gsf/selfforce.h>

/* The job's values are the quantities, then the l-modes. */
enum { QUANTITIES = GSF_REDSHIFT_B + 1 };

struct gsf_redshift {
    job_result result;
};

typedef struct {
    const gsf_orbit *orbit;
    bool analytic;
    gsf_estimate b, completed;
    lane_scalar constant;
    ring ring; /* For the spherical basis. */
} redshift_sum;

typedef struct {
    vcplx value;
    vdouble noise;
} product;

static void add_product(vcplx u, vdouble u_noise, vcplx v, vdouble v_noise, product *sum)
{
    sum->value = c_fma(u, v, sum->value);
    sum->noise += d_max(d_sqrt(c_norm(u).hi) * v_noise, d_sqrt(c_norm(v).hi) * u_noise);
}

/*
 * The sum over n cancels as (r_max/r_min)^l, where Up at periastron meets In at apastron. But
 * the inner and outer fields differ only at equal times, so between two zones that are apart
 * either serves, and the other one cancels nothing.
 */
static product zoned_product(const batch *b)
{
    product sum = {c_real(v_const(0)), d_all(0)};
    for (int i = 0; i < ZONES; i++)
        for (int j = 0; j < ZONES; j++) {
            const bool exchange = i == ZONE_INNER && j == ZONE_OUTER;
            const int of_up = exchange ? j : i, of_in = exchange ? i : j;
            add_product(b->zone_amplitude[GSF_SIDE_IN][of_up], b->zone_noise[GSF_SIDE_IN][of_up],
                        b->zone_amplitude[GSF_SIDE_UP][of_in], b->zone_noise[GSF_SIDE_UP][of_in],
                        &sum);
        }
    return sum;
}

/* Zones take several times as long, so they start where the last precision would run out. */
static int first_zoned_l(const gsf_orbit *orbit, const gsf_options *options)
{
    enum { LOWEST = 12 }; /* Below this the Hertz inversion is not local enough in time. */
    const double growth =
        (double)(radial_growth(orbit->a, orbit->c.r1) - radial_growth(orbit->a, orbit->c.r2));
    const double spare = fmax(log(1e-6 * options->tolerance / LANE_EPSILON), 30);
    return !options->escalate && spare < growth * GSF_LMAX ? max_int((int)(spare / growth), LOWEST)
                                                           : 0;
}

static void visit(const void *context, const batch *b, tally *t)
{
    const redshift_sum *sum = context;
    const vdouble scale =
        b->weight * d_exp2(b->exponent[0] + b->exponent[1] + b->wronskian_exponent);
    const vcplx factor = c_mul_real(c_mul(gsf__hertz_factor(b), b->wronskian),
                                    v_scale(v_spread(sum->constant), scale));
    product both = {c_real(v_const(0)), d_all(0)};
    if (b->split)
        both = zoned_product(b);
    else
        add_product(b->amplitude[0], b->noise[0], b->amplitude[1], b->noise[1], &both);
    const vcplx term = c_mul(both.value, factor);
    const vdouble noise = d_sqrt(c_norm(factor).hi) * both.noise;
    tally_add(t, 0, 0, term.re, noise);
    tally_hear(t, 0, c_size(term), noise);
}

static void observe(const void *state, const tensor *h, real *values)
{
    const real *u = ((const gsf_orbit_state *)state)->u;
    values[0] = real_part(contract(h->at, u, u));
}

static gsf_estimate averaged_lmode(const ring *r, const lmode_table *table, int l)
{
    if (!r->points)
        return lmode(table, l, 0);
    gsf_estimate sum = {0, 0};
    for (int i = 0; i < r->points; i++) {
        const gsf_estimate mode = mean_lmode(table, &r->probes, l, i, 0);
        sum.value += r->point[i].weight * mode.value;
        sum.error += r->point[i].weight * mode.error;
    }
    return sum;
}

static gsf_status assess(void *context, const lmode_table *table, job_result *result,
                         quality *achieved, double *scale, gsf_error *error)
{
    const redshift_sum *sum = context;
    TRY(gsf__job_allocate(result, QUANTITIES + table->lmax + 1, error));
    job_value *out = result->values;
    gsf_estimate modes[GSF_LMAX + 1];
    for (int l = 0; l <= table->lmax; l++) {
        modes[l] = averaged_lmode(&sum->ring, table, l);
        out[QUANTITIES + l] = (job_value){modes[l].value, modes[l].error};
    }
    const sequence s = {table->lmax, modes, 0, 2, sum->analytic, {sum->b}};
    const fitted reconstructed = gsf__fit(&s, REGULARIZED_SUM), b = gsf__fit(&s, 0);
    const wide z0 = sum->orbit->z0, huu = reconstructed.value + sum->completed.value;
    const double bound = reconstructed.error + (double)sum->completed.error;
    out[GSF_REDSHIFT_DELTA_U] = (job_value){-huu / (2 * z0), bound / (2 * z0)};
    out[GSF_REDSHIFT_Z1] = (job_value){huu * z0 / 2, bound * z0 / 2};
    out[GSF_REDSHIFT_HUU] = (job_value){huu, bound};
    out[GSF_REDSHIFT_HUU_RECONSTRUCTED] = (job_value){reconstructed.value, reconstructed.error};
    out[GSF_REDSHIFT_HUU_COMPLETION] = (job_value){sum->completed.value, sum->completed.error};
    out[GSF_REDSHIFT_B] = (job_value){b.value, b.error};
    include_quality(achieved, bound, reconstructed.noise + (double)sum->completed.error,
                    fabs((double)huu));
    for (int i = 0; i < table->width; i++)
        scale[i] = fabs((double)huu);
    return GSF_OK;
}

static gsf_status compute(redshift_sum *context, const gsf_options *options, job_result *result,
                          gsf_error *error)
{
    const gsf_orbit *orbit = context->orbit;
    const bool spherical = options->basis == GSF_BASIS_SPHERICAL;
    CHECK(!spherical || !is_inclined(&orbit->given), GSF_NOT_SUPPORTED,
          "the spherical basis needs an equatorial orbit");
    completion c; /* The dipole adds nothing to h_uu. */
    TRY(gsf__completion_prepare(orbit, GSF_FRAME_NONE, options->tolerance, &c, error));
    context->completed = c.huu;
    context->analytic = options->regularization == GSF_REGULARIZATION_ANALYTIC;
    if (context->analytic)
        context->b = gsf__redshift_parameter(orbit, options);

    mode_sum sum = gsf__regularized_sum(orbit, options, assess, context);
    if (spherical) {
        ring *r = &context->ring;
        TRY(gsf__ring_create(orbit, options, gsf__ring_size(orbit, options->tolerance), 0, 1, r,
                             error));
        for (int i = 0; i < r->points; i++)
            gsf__probe_observe(&r->probes, i, (real)orbit->a, options->gauge, observe,
                               &r->point[i].state);
        gsf__probes_attach(&r->probes, &sum);
    } else {
        /* Each mode's average is the same in both gauges, and s = -2 has the steadier In. */
        sum.s = -2;
        context->constant = v_scalar((real)(1 / (WIDE_PI * orbit->z0)));
        sum.where.local = true;
        sum.where.split_from = first_zoned_l(orbit, options);
        sum.width = 1;
        sum.visit = visit;
        sum.visitor_context = context;
    }
    return gsf__mode_sum(&sum, options, result, error);
}

DEFINE_JOB(redshift)
{
    gsf_orbit *orbit;
    TRY(gsf__orbit_build(request, &orbit, error));
    redshift_sum context = {.orbit = orbit};
    const gsf_status status = compute(&context, options, result, error);
    gsf__ring_free(&context.ring);
    gsf_orbit_free(orbit);
    return status;
}

gsf_status gsf_redshift_create(const gsf_orbit *orbit, const gsf_options *options,
                               gsf_redshift **redshift, gsf_error *error)
{
    REQUIRE_POINTER(redshift);
    *redshift = NULL;
    REQUIRE_POINTER(orbit);
    gsf_redshift *made = malloc(sizeof *made);
    if (!made)
        return NO_MEMORY();
    const gsf_options settings = gsf__options_or_default(options);
    const gsf_status status = RUN_JOB(redshift, &orbit->given, &settings, &made->result);
    if (has_result(status))
        *redshift = made;
    else
        free(made);
    return status;
}

void gsf_redshift_free(gsf_redshift *redshift)
{
    if (redshift)
        free(redshift->result.values);
    free(redshift);
}

gsf_status gsf_redshift_get(const gsf_redshift *redshift, gsf_redshift_quantity quantity,
                            gsf_estimate *value, gsf_error *error)
{
    REQUIRE_POINTER(redshift);
    REQUIRE_POINTER(value);
    REQUIRE_ENUM(quantity, QUANTITIES - 1);
    *value = to_estimate(redshift->result.values[quantity]);
    return GSF_OK;
}

int gsf_redshift_lmax(const gsf_redshift *redshift)
{
    return redshift ? redshift->result.lmax : -1;
}

gsf_status gsf_redshift_lmode(const gsf_redshift *redshift, int l, gsf_estimate *mode,
                              gsf_error *error)
{
    REQUIRE_POINTER(redshift);
    REQUIRE_POINTER(mode);
    REQUIRE(l >= 0 && l <= redshift->result.lmax, "l = %d must be from 0 to lmax = %d", l,
            redshift->result.lmax);
    *mode = to_estimate(redshift->result.values[QUANTITIES + l]);
    return GSF_OK;
}
