/*
 * The Fourier coefficients of the force in the Mino phases. The force is interpolated in the
 * anomalies, along each axis apart, so a coefficient is a double sum over the points of the grid
 * with the transforms of the two interpolating functions.
 */
#include "body/force.h"

enum { MAX_HARMONIC = 1000 };

/* What multiplies the polar interpolation of a kept component in a covariant one. */
enum { PLAIN, ALONG_IN_THETA, ACROSS_IN_THETA, ACROSS_IN_PHI, POLAR_FACTORS };

typedef struct {
    const body_force *force;
    force_curves curves;
    grid_shape shape;
    int nmax, kmax;
    cplx *radial; /* [n][point], for n >= 0. */
    cplx *polar;  /* [k][factor][point], for k >= 0. */
    cplx *row;    /* [component][polar point]: the radial sum at one n. */
    double *row_error;
} transform;

/* The trapezoidal rule in the anomaly, with a node for each radian that the integrand turns. */
static void transform_radial(const transform *t)
{
    const gsf_orbit *orbit = t->force->orbit;
    const int points = t->shape.radial;
    if (points == 1) {
        t->radial[0] = 1;
        return;
    }
    const wide fastest = WIDE(fmax)(gsf__orbit_radial_node(orbit, 0).weight,
                                    gsf__orbit_radial_node(orbit, WIDE_PI).weight);
    const int nodes = points + 2 * (int)(t->nmax * fastest) + 4 * orbit->radial.terms + 32;
    for (int node = 0; node < nodes; node++) {
        const wide w = WIDE_PI * (2 * node + 1 - nodes) / nodes;
        const orbit_node at = gsf__orbit_radial_node(orbit, w);
        wide weight[MAX_RADIAL_POINTS];
        gsf__radial_weights(t->shape, w, weight);
        for (int n = 0; n <= t->nmax; n++) {
            const cplx phase = unit_phase((real)WIDE(remainder)(-n * at.q, 2 * WIDE_PI));
            for (int i = 0; i < points; i++)
                t->radial[(size_t)n * points + i] += (real)(weight[i] * at.weight / nodes) * phase;
        }
    }
}

static void add_polar_node(const transform *t, wide w, wide share)
{
    const gsf_orbit *orbit = t->force->orbit;
    const int points = t->shape.polar;
    const orbit_node at = gsf__orbit_polar_node(orbit, w);
    const heading h = gsf__heading(orbit, w);
    const real factor[POLAR_FACTORS] = {1, h.south, h.east, -h.south * h.sine};
    wide weight[2][MAX_POLAR_POINTS];
    for (int odd = 0; odd < 2; odd++)
        gsf__polar_weights(t->shape, odd, w, weight[odd]);
    for (int k = 0; k <= t->kmax; k++) {
        const cplx phase =
            (real)(share * at.weight) * unit_phase((real)WIDE(remainder)(-k * at.q, 2 * WIDE_PI));
        for (int f = 0; f < POLAR_FACTORS; f++) {
            /* a_theta has the odd k, and the others the even. */
            if (k % 2 != (f == ALONG_IN_THETA || f == ACROSS_IN_THETA))
                continue;
            cplx *out = t->polar + ((size_t)k * POLAR_FACTORS + f) * points;
            for (int j = 0; j < points; j++)
                out[j] += factor[f] * (real)weight[f >= ACROSS_IN_THETA][j] * phase;
        }
    }
}

/*
 * On a nearly polar orbit the heading turns over sharply at w = 0. The tanh-sinh rule on each
 * side of that (Takahasi and Mori, Publ. RIMS 9, 721, 1974) does not mind.
 */
static void transform_polar(const transform *t)
{
    if (t->shape.polar == 1) {
        t->polar[PLAIN] = 1;
        return;
    }
    const int per_unit = (IS_QUAD ? 100 : 40) + t->kmax + t->shape.polar;
    for (int i = -4 * per_unit; i <= 4 * per_unit; i++) {
        const wide s = (wide)i / per_unit, growth = WIDE(exp)(WIDE_PI * WIDE(sinh)(s));
        const wide w = WIDE_PI / 2 * growth / (1 + growth);
        const wide share = w * WIDE(cosh)(s) / ((1 + growth) * per_unit);
        add_polar_node(t, w, share);
        add_polar_node(t, -w, share);
    }
}

static void sum_radial(const transform *t, int part, int n)
{
    const grid_shape shape = t->shape;
    for (int c = 0; c < t->curves.components; c++) {
        const job_value *value = curve_values(&t->curves, part, c);
        for (int j = 0; j < shape.polar; j++) {
            cplx sum = 0;
            double bound = 0;
            for (int i = 0; i < shape.radial; i++) {
                const cplx weight = t->radial[(size_t)n * shape.radial + i];
                const job_value *v = &value[i * shape.polar + j];
                sum += weight * (real)v->value;
                bound += modulus(weight) * (double)v->error +
                         32 * REAL_EPSILON * fabs((double)v->value) / shape.radial;
            }
            t->row[c * shape.polar + j] = sum;
            t->row_error[c * shape.polar + j] = bound;
        }
    }
}

/* Adds `scale` times the coefficient k of a factor times a kept component. */
static void add_term(const transform *t, int k, int factor, int component, real scale,
                     const double *missed, gsf_complex_estimate *out)
{
    const int points = t->shape.polar;
    if (component >= t->curves.components || (points == 1 && (k != 0 || factor != PLAIN)))
        return;
    const cplx *weight = t->polar + ((size_t)abs(k) * POLAR_FACTORS + factor) * points;
    cplx sum = 0;
    double bound = missed[component];
    for (int j = 0; j < points; j++) {
        const cplx value = t->row[component * points + j];
        sum += (k < 0 ? conjugate(weight[j]) : weight[j]) * value;
        bound += modulus(weight[j]) * t->row_error[component * points + j] +
                 64 * REAL_EPSILON * modulus(value) / points;
    }
    bound = isnan(bound) ? INFINITY : bound;
    *out =
        (gsf_complex_estimate){out->re + scale * real_part(sum), out->im + scale * imag_part(sum),
                               out->error + (scale == 0 ? 0 : size_of(scale) * bound)};
}

static void set_coefficients(const transform *t, int part, gsf_complex_estimate (*out)[4])
{
    double missed[MAX_COMPONENTS] = {0};
    for (int c = 0; c < t->curves.components; c++) {
        const grid_function f = curve_of(&t->curves, part, c);
        const interpolation_error e = gsf__interpolation_error(&f, ANY_SPECTRUM);
        missed[c] = e.radial + e.polar;
    }
    const size_t columns = 2 * t->kmax + 1, centre = t->nmax * columns + t->kmax;
    for (int n = 0; n <= t->nmax; n++) {
        sum_radial(t, part, n);
        for (int k = n ? -t->kmax : 0; k <= t->kmax; k++) {
            gsf_complex_estimate a[4] = {{0}};
            const bool excited = n == 0 || t->shape.radial > 1;
            if (excited && k % 2) {
                add_term(t, k, ALONG_IN_THETA, FORCE_ALONG, 1, missed, &a[THETA]);
                add_term(t, k, ACROSS_IN_THETA, FORCE_ACROSS, 1, missed, &a[THETA]);
            } else if (excited) {
                add_term(t, k, PLAIN, FORCE_T, 1, missed, &a[T]);
                add_term(t, k, PLAIN, FORCE_R, 1, missed, &a[R]);
                add_term(t, k, PLAIN, FORCE_ALONG, (real)t->force->orbit->x, missed, &a[PHI]);
                add_term(t, k, ACROSS_IN_PHI, FORCE_ACROSS, 1, missed, &a[PHI]);
            }
            /* The force is real. */
            const ptrdiff_t offset = n * (ptrdiff_t)columns + k;
            for (int c = 0; c < 4; c++) {
                const real im = offset ? a[c].im : 0;
                (out + centre)[-offset][c] = (gsf_complex_estimate){a[c].re, -im, a[c].error};
                (out + centre)[offset][c] = (gsf_complex_estimate){a[c].re, im, a[c].error};
            }
        }
    }
}

IN_TWO_STAGES gsf_status gsf__force_fourier(const body_force *force, int part, int nmax, int kmax,
                                            gsf_complex_estimate (*coefficients)[4],
                                            gsf_error *error)
{
    REQUIRE_POINTER(coefficients);
    REQUIRE_ENUM(part, FORCE_PARTS - 1);
    REQUIRE(nmax >= 0 && nmax <= MAX_HARMONIC && kmax >= 0 && kmax <= MAX_HARMONIC,
            "nmax = %d and kmax = %d must be from 0 to %d", nmax, kmax, MAX_HARMONIC);
    const force_curves curves = curves_of(&force->result);
    transform t = {.force = force, .curves = curves, .shape = curves.shape, nmax, kmax};
    const size_t radial = (size_t)(nmax + 1) * t.shape.radial;
    const size_t polar = (size_t)(kmax + 1) * POLAR_FACTORS * t.shape.polar;
    const size_t row = (size_t)MAX_COMPONENTS * t.shape.polar;
    if (!(t.radial = calloc(radial + polar + 2 * row, sizeof(cplx))))
        return NO_MEMORY();
    t.polar = t.radial + radial;
    t.row = t.polar + polar;
    t.row_error = (double *)(t.row + row);
    transform_radial(&t);
    transform_polar(&t);
    set_coefficients(&t, part, coefficients);
    free(t.radial);
    return GSF_OK;
}
