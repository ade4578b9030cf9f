/*
 * The spheroidal eigenproblem. In the spherical basis its matrix is
 *
 *     M = j(j+1) - l(l+1) - c^2 X^2 + 2 c s X,
 *
 * with eigenvalue A - (l-s)(l+s+1). Only a window of rows about j = l matters. The eigenpair is
 * found in double, and refined with residuals in the wider type.
 */
#include "harmonics/internal.h"

/* The elements (j, j), (j, j + 1) and (j, j + 2) of M. */
static void matrix_row(spherical_basis *basis, int l, double c, int j, double entry[3])
{
    if (basis->last < j + 2)
        gsf__basis_extend(basis, j + 2);
    const double *x = basis->rough_diagonal + j, *below = basis->rough_below + j;
    const double linear = 2 * c * basis->s, square = c * c;
    entry[0] = (j - l) * (j + l + 1) + linear * x[0] -
               square * (below[0] * below[0] + x[0] * x[0] + below[1] * below[1]);
    entry[1] = below[1] * (linear - square * (x[0] + x[1]));
    entry[2] = -square * below[1] * below[2];
}

/* The row beyond which, by diagonal dominance, the eigenvector is below `negligible`. */
static int window_edge(spherical_basis *basis, int l, double c, int direction, double negligible)
{
    double centre[3], size = 1, before = 0;
    matrix_row(basis, l, c, l, centre);
    const double drift = 2 * (fabs(centre[1]) + fabs(centre[2]));
    const int limit = direction > 0 ? MAX_BASIS_J : basis->first;
    int j = l;
    while (j != limit && size + before > negligible) {
        double entry[3];
        j += direction;
        matrix_row(basis, l, c, j, entry);
        const double near = fabs(entry[1]), far = fabs(entry[2]);
        const double room = fabs(entry[0] - centre[0]) - drift - near - far;
        const double push = near * size + far * before;
        before = size;
        size = push < room ? push / room : 1;
    }
    return j;
}

/* y = X x on the rows from `first` to `last`, outside which x is zero. */
static void times_cosine(const spherical_basis *basis, const wide *x, int first, int last, wide *y)
{
    for (int j = first; j <= last; j++) {
        y[j] = basis->diagonal[j] * x[j];
        if (j > first)
            y[j] += basis->below[j] * x[j - 1];
        if (j < last)
            y[j] += basis->below[j + 1] * x[j + 1];
    }
}

static void normalize(spheroidal *h)
{
    wide norm = 0;
    for (int j = h->first; j <= h->last; j++)
        norm += h->b[j] * h->b[j];
    const wide scale = 1 / WIDE(sqrt)(norm);
    for (int j = h->first; j <= h->last; j++)
        h->b[j] *= scale;
}

/*
 * One step of residual inverse iteration (Neumaier, SIAM J. Numer. Anal. 22, 914, 1985) on a
 * nearly unit vector. Returns the improved eigenvalue of M.
 */
static wide refine(const spherical_basis *basis, int l, wide c, wide value,
                   const band_factors *factors, spheroidal *h)
{
    const int rows = h->last - h->first + 1;
    wide once[MAX_BAND_ROWS], twice[MAX_BAND_ROWS];
    times_cosine(basis, h->b, h->first, h->last, once);
    times_cosine(basis, once, h->first, h->last, twice);
    const wide linear = 2 * basis->s * c, square = c * c;
    double b[MAX_BAND_ROWS], step[MAX_BAND_ROWS + 4], change = 0, along = 0;
    for (int i = 0, j = h->first; i < rows; i++, j++) {
        b[i] = (double)h->b[j];
        step[i] = (double)(((j - l) * (j + l + 1) - value) * h->b[j] + linear * once[j] -
                           square * twice[j]);
        change += b[i] * step[i];
    }
    for (int i = 0; i < rows; i++)
        step[i] -= change * b[i];
    gsf__band_solve(factors, step);
    for (int i = 0; i < rows; i++)
        along += b[i] * step[i];
    for (int i = 0; i < rows; i++)
        h->b[h->first + i] -= step[i] - along * b[i];
    normalize(h);
    return value + change;
}

/* Applies eth - c sin(theta) to a function of spin s, using sin(theta) = [eth, cos(theta)]. */
static void raise_spin(int s, int m, wide c, int last, wide *b)
{
    wide eth[MAX_BAND_ROWS + 1], before = 0;
    for (int j = 0; j <= last + 1; j++)
        eth[j] = WIDE(sqrt)(max_int((j - s) * (j + s + 1), 0));
    for (int j = 0; j <= last; j++) {
        wide sine = eth[j] * (cosine_diagonal(s, m, j) - cosine_diagonal(s + 1, m, j)) * b[j];
        if (j > 0)
            sine +=
                (eth[j] * cosine_below(s, m, j) - cosine_below(s + 1, m, j) * eth[j - 1]) * before;
        if (j < last)
            sine +=
                (eth[j] * cosine_below(s, m, j + 1) - cosine_below(s + 1, m, j + 1) * eth[j + 1]) *
                b[j + 1];
        before = b[j];
        b[j] = eth[j] * b[j] - c * sine;
    }
}

/*
 * For large c eigenvalues pair up, within exp(-2c), and M cannot tell the two vectors apart.
 * The Teukolsky-Starobinsky operator, followed by reflection in the equator, commutes with M
 * and has opposite eigenvalues on them. This projects out the partner.
 */
static void remove_partner(const spherical_basis *basis, int l, wide c, spheroidal *h)
{
    const int flip = basis->s > 0 ? -1 : 1, spin = abs(basis->s);
    spheroidal image = {.first = h->first, .last = h->last};
    for (int j = h->first; j <= h->last; j++)
        image.b[j] = h->b[j];
    for (int s = -spin; s < spin; s++)
        raise_spin(s, flip * basis->m, flip * c, h->last, image.b);
    normalize(&image);
    for (int j = h->first; j <= h->last; j++)
        h->b[j] += parity(j + l) * image.b[j];
    normalize(h);
}

static wide separate_pair(const spherical_basis *basis, int l, wide c, const band *matrix,
                          double shift, wide value, band_factors *factors, spheroidal *h)
{
    gsf__band_factor(matrix, shift, factors);
    /*
     * In case it is the partner exactly. The high rows move the Rayleigh quotient, and refine()
     * diverges if they move it by as much as the shift does.
     */
    for (int j = h->first; j <= h->last; j++)
        h->b[j] += 1e-5 * sin(1.0 + j * j);
    normalize(h);
    /* The projection magnifies every other eigenvector, so those must be gone before each one. */
    const int projections = 2, cleaning = IS_QUAD ? 20 : 12;
    for (int step = 0; step < (projections + 1) * cleaning; step++) {
        if (step > 0 && step % cleaning == 0)
            remove_partner(basis, l, c, h);
        value = refine(basis, l, c, value, factors, h);
    }
    return value;
}

void gsf__spheroidal_solve(spherical_basis *basis, int l, wide c, bool polish, spheroidal *harmonic)
{
    const int s = basis->s;
    const double rough = (double)c, negligible = (polish ? WIDE_EPSILON : REAL_EPSILON) / 4;
    if (fabs(rough) < negligible * negligible) {
        gsf__basis_extend(basis, l);
        harmonic->first = harmonic->last = l;
        harmonic->b[l] = 1;
        harmonic->lambda = (l - s) * (l + s + 1) + 2 * c * (s * basis->diagonal[l] - basis->m);
        return;
    }
    const bool strong = fabs(rough) > 0.5 * l;
    harmonic->first = strong ? basis->first : window_edge(basis, l, rough, -1, negligible);
    harmonic->last = window_edge(basis, l, rough, 1, negligible);

    band matrix;
    band_factors factors;
    const int rows = matrix.rows = harmonic->last - harmonic->first + 1;
    for (int i = 0; i < rows; i++)
        matrix_row(basis, l, rough, harmonic->first + i, matrix.entry[i]);
    matrix.entry[rows - 1][1] = matrix.entry[rows - 1][2] = matrix.entry[rows - 2][2] = 0;

    const int index = l - harmonic->first;
    const double spacing = 2 * l + 1;
    double vector[MAX_BAND_ROWS];
    const double found = gsf__band_eigenpair(&matrix, index, spacing, vector, &factors);
    wide value = found;
    for (int i = 0; i < rows; i++)
        harmonic->b[harmonic->first + i] = vector[i];

    /* Pairs lie 4c apart. Iterate from the side away from the partner. */
    const double near = fabs(rough) / 16;
    const bool below = strong && gsf__band_count(&matrix, found - near) < index;
    const bool above = strong && gsf__band_count(&matrix, found + near) > index + 1;
    if (below || above) {
        const double shift = found + (below ? near : -near);
        value = separate_pair(basis, l, c, &matrix, shift, value, &factors, harmonic);
    } else if (polish || IS_QUAD) {
        gsf__band_factor(&matrix, found, &factors);
        for (int step = 0; step <= strong; step++)
            value = refine(basis, l, c, value, &factors, harmonic);
    }
    harmonic->lambda = (l - s) * (l + s + 1) + value + c * (c - 2 * basis->m);
}

/* S at the first point from the north pole where it is clear of round-off: before any zero. */
static wide first_lobe(const spherical_basis *basis, const spheroidal *h)
{
    wide values[MAX_BAND_ROWS][MAX_DERIVATIVE + 1], sum = 0;
    const int points = 4 * h->last;
    for (int i = 0; i < points && WIDE(fabs)(sum) < 1e-6; i++) {
        gsf__basis_evaluate(basis, h->last, WIDE_PI * i / points, 0, values);
        sum = 0;
        for (int j = h->first; j <= h->last; j++)
            sum += h->b[j] * values[j][0];
    }
    return sum;
}

void gsf__spheroidal_orient(const spherical_basis *basis, int l, spheroidal *harmonic)
{
    /* b_l starts at 1. It may cross zero as c grows, but never dominates again. */
    const wide sign = WIDE(fabs)(harmonic->b[l]) > DOMINANT_MIXING
                          ? harmonic->b[l]
                          : first_lobe(basis, harmonic) * basis->norm;
    for (int j = harmonic->first; j <= harmonic->last && sign < 0; j++)
        harmonic->b[j] = -harmonic->b[j];
}
