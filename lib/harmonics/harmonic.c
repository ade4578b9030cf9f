/* The harmonic handle. */
#include "harmonics/internal.h"

typedef struct {
    int s, l, m;
    widest c;
} harmonic_request;

/* The values of the job: the eigenvalue, then b_j for every j from 0. */
enum { EIGENVALUE, MIXING };

struct gsf_harmonic {
    spherical_basis basis;
    spheroidal mixing;
    gsf_estimate lambda;
    double mixing_error;
};

DEFINE_JOB(harmonic)
{
    const harmonic_request *mode = request;
    spherical_basis basis;
    spheroidal h;
    gsf__basis_start(&basis, mode->s, mode->m);
    gsf__spheroidal_solve(&basis, mode->l, (wide)mode->c, true, &h);
    gsf__spheroidal_orient(&basis, mode->l, &h);

    TRY(gsf__job_allocate(result, MIXING + h.last + 1, error));
    /* The rounding of the matrix over the distance to the next eigenvalue. */
    const double c = fabs((double)mode->c), terms = c * (c + 2 * abs(mode->m) + 4);
    const double spacing = c > 0.5 * mode->l ? c / 256 : mode->l + 1;
    result->achieved = 8 * WIDE_EPSILON * (1 + c * (c + 4) / spacing);
    result->noisy = true;
    result->values[EIGENVALUE] = (job_value){h.lambda, 8 * WIDE_EPSILON * terms};
    for (int j = h.first; j <= h.last; j++)
        result->values[MIXING + j] = (job_value){h.b[j], result->achieved};
    (void)options;
    return GSF_OK;
}

gsf_status gsf_harmonic_create(int s, int l, int m, gsf_real c, gsf_harmonic **harmonic,
                               gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(harmonic);
    *harmonic = NULL;
    TRY(gsf__check_harmonic(s, l, m, error));
    REQUIRE(size_of(c) <= MAX_SPHEROIDICITY, "c = %g must satisfy |c| <= %d", (double)c,
            MAX_SPHEROIDICITY);
    /* The tolerance only decides on the precision: the estimates carry what was achieved. */
    gsf_options options = gsf__options_or_default(NULL);
    options.tolerance = IS_QUAD ? 1e-20 : 4 * REAL_EPSILON;
    job_result result;
    const gsf_status status =
        RUN_JOB(harmonic, (&(harmonic_request){s, l, m, c}), &options, &result);
    if (!has_result(status))
        return status;

    gsf_harmonic *h = *harmonic = malloc(sizeof *h);
    if (h) {
        gsf__basis_start(&h->basis, s, m);
        h->mixing.first = h->basis.first;
        h->mixing.last = (int)result.count - MIXING - 1;
        gsf__basis_extend(&h->basis, h->mixing.last);
        for (int j = h->mixing.first; j <= h->mixing.last; j++)
            h->mixing.b[j] = (wide)result.values[MIXING + j].value;
        h->lambda = to_estimate(result.values[EIGENVALUE]);
        h->mixing_error = result.achieved + WIDE_EPSILON;
    }
    free(result.values);
    return h ? GSF_OK : NO_MEMORY();
}

void gsf_harmonic_free(gsf_harmonic *harmonic)
{
    free(harmonic);
}

gsf_status gsf_harmonic_eigenvalue(const gsf_harmonic *harmonic, gsf_estimate *lambda,
                                   gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(harmonic);
    REQUIRE_POINTER(lambda);
    *lambda = harmonic->lambda;
    return GSF_OK;
}

gsf_status gsf_harmonic_evaluate(const gsf_harmonic *harmonic, gsf_real theta, int order,
                                 gsf_estimate *value, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(harmonic);
    REQUIRE_POINTER(value);
    TRY(check_polar_angle(theta, error));
    REQUIRE(order >= 0 && order <= MAX_DERIVATIVE,
            "the order of derivative %d must be from 0 to %d", order, MAX_DERIVATIVE);
    const spheroidal *h = &harmonic->mixing;
    wide y[h->last + 1][MAX_DERIVATIVE + 1], sum = 0;
    gsf__basis_evaluate(&harmonic->basis, h->last, theta, order, y);
    /* The recurrence loses j/sin(theta) roundings of the local amplitude, and at most j^2. */
    const double sine = fabs(sin((double)theta));
    double rounding = 0, largest = 0;
    for (int j = h->first; j <= h->last; j++) {
        const double steps = j + 2, reach = 1 / (sine + 1 / steps);
        const double amplitude = sqrt(reach) * pow(steps, order);
        sum += h->b[j] * y[j][order];
        rounding += fabs((double)h->b[j]) * amplitude * steps * (2 + reach / 4);
        largest = amplitude;
    }
    *value =
        to_estimate((job_value){sum, WIDE_EPSILON * rounding + harmonic->mixing_error * largest});
    return GSF_OK;
}

gsf_status gsf_harmonic_mixing(const gsf_harmonic *harmonic, int j, gsf_estimate *b,
                               gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(harmonic);
    REQUIRE_POINTER(b);
    REQUIRE(j >= 0, "j = %d must not be negative", j);
    const spheroidal *h = &harmonic->mixing;
    *b = to_estimate((job_value){j >= h->first && j <= h->last ? h->b[j] : 0,
                                 j >= h->first ? harmonic->mixing_error : 0});
    return GSF_OK;
}
