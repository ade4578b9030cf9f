/* One eigenpair of a pentadiagonal matrix, by Rayleigh-quotient iteration and Sturm counts. */
#include "numerics/band.h"

#include <float.h>
#include <math.h>

typedef struct {
    double at[5];
} band_row;

static double element(const band *matrix, int i, int j)
{
    const int first = min_int(i, j), last = max_int(i, j);
    return first < 0 || last >= matrix->rows || last - first > 2
               ? 0
               : matrix->entry[first][last - first];
}

/* Row i of the shifted matrix, from the column `from` on. */
static band_row load_row(const band *matrix, double shift, int i, int from)
{
    band_row row = {{0}};
    for (int k = 0; k < 5 && i < matrix->rows; k++)
        row.at[k] = element(matrix, i, from + k) - (from + k == i ? shift : 0);
    return row;
}

static band_row eliminated(const band_row *row, double factor, const band_row *pivot)
{
    const double *r = row->at, *p = pivot->at;
    return (band_row){{r[1] - factor * p[1], r[2] - factor * p[2], r[3] - factor * p[3],
                       r[4] - factor * p[4], 0}};
}

void gsf__band_factor(const band *matrix, double shift, band_factors *factors)
{
    const int rows = factors->rows = matrix->rows;
    const double tiny = DBL_EPSILON * (1 + fabs(shift));
    band_row first = load_row(matrix, shift, 0, 0), second = load_row(matrix, shift, 1, 0);
    for (int i = 0; i < rows; i++) {
        band_row third = {{0}};
        if (i + 2 < rows)
            third = (band_row){{matrix->entry[i][2], matrix->entry[i + 1][1],
                                matrix->entry[i + 2][0] - shift, matrix->entry[i + 2][1],
                                matrix->entry[i + 2][2]}};
        band_row pivot = first;
        int exchange = 0;
        if (fabs(third.at[0]) > fabs(first.at[0]) && fabs(third.at[0]) > fabs(second.at[0])) {
            exchange = 2;
            pivot = third;
            third = first;
        } else if (fabs(second.at[0]) > fabs(first.at[0])) {
            exchange = 1;
            pivot = second;
            second = first;
        }
        const double inverse = 1 / (fabs(pivot.at[0]) < tiny ? tiny : pivot.at[0]);
        factors->row[i].inverse_pivot = inverse;
        factors->row[i].exchange = exchange;
        for (int k = 0; k < 4; k++)
            factors->row[i].upper[k] = pivot.at[k + 1] * inverse;
        first = eliminated(&second, factors->row[i].lower[0] = second.at[0] * inverse, &pivot);
        second = eliminated(&third, factors->row[i].lower[1] = third.at[0] * inverse, &pivot);
    }
}

void gsf__band_solve(const band_factors *factors, double *x)
{
    const int rows = factors->rows;
    x[rows] = x[rows + 1] = x[rows + 2] = x[rows + 3] = 0;
    for (int i = 0; i < rows; i++) {
        const double pivot = x[i + factors->row[i].exchange];
        x[i + factors->row[i].exchange] = x[i];
        x[i] = pivot * factors->row[i].inverse_pivot;
        x[i + 1] -= factors->row[i].lower[0] * pivot;
        x[i + 2] -= factors->row[i].lower[1] * pivot;
    }
    for (int i = rows - 1; i >= 0; i--) {
        const double *u = factors->row[i].upper;
        x[i] = x[i] - u[3] * x[i + 4] - u[2] * x[i + 3] - u[1] * x[i + 2] - u[0] * x[i + 1];
    }
}

int gsf__band_count(const band *matrix, double shift)
{
    /* What the rows above have subtracted from the next 2 x 2 block. */
    double from_diagonal = 0, from_off = 0, from_next = 0;
    int negative = 0;
    for (int i = 0; i < matrix->rows; i++) {
        double pivot = matrix->entry[i][0] - shift - from_diagonal;
        if (fabs(pivot) < 1e-9)
            pivot = 1e-9;
        const double off = matrix->entry[i][1] - from_off, far = matrix->entry[i][2];
        const double inverse = 1 / pivot;
        from_diagonal = from_next + off * off * inverse;
        from_off = off * far * inverse;
        from_next = far * far * inverse;
        negative += pivot < 0;
    }
    return negative;
}

/* One step of inverse iteration on a unit vector. Returns its new Rayleigh quotient less the shift.
 */
static double iterate(const band_factors *factors, double *vector)
{
    double x[MAX_BAND_ROWS + 4], overlap = 0, norm = 0;
    for (int i = 0; i < factors->rows; i++)
        x[i] = vector[i];
    gsf__band_solve(factors, x);
    for (int i = 0; i < factors->rows; i++) {
        overlap += x[i] * vector[i];
        norm += x[i] * x[i];
    }
    const double scale = 1 / sqrt(norm);
    for (int i = 0; i < factors->rows; i++)
        vector[i] = x[i] * scale;
    return overlap / norm;
}

/* Iterates until the vector is good to round-off. Returns NaN if it does not get there. */
static double converge(const band *matrix, double value, double spacing, double *vector,
                       band_factors *factors)
{
    for (int step = 0; step < 8; step++) {
        gsf__band_factor(matrix, value, factors);
        const double change = iterate(factors, vector);
        if (fabs(change) < 1e-7 * spacing)
            return value + (fabs(change) < 1e-12 * spacing ? change : iterate(factors, vector));
        value += change;
    }
    return NAN;
}

/* Second-order perturbation theory. `coupling` receives the size of the perturbation. */
static double perturbed(const band *matrix, int index, double *vector, double *coupling)
{
    const double diagonal = matrix->entry[index][0];
    double value = diagonal, norm = 1;
    *coupling = 0;
    for (int i = 0; i < matrix->rows; i++)
        vector[i] = i == index;
    for (int i = max_int(index - 2, 0); i <= index + 2 && i < matrix->rows; i++) {
        if (i == index)
            continue;
        const double off = element(matrix, index, i), gap = diagonal - matrix->entry[i][0];
        vector[i] = fabs(off) < fabs(gap) ? off / gap : 1;
        value += off * vector[i];
        norm += vector[i] * vector[i];
        *coupling += fabs(off);
    }
    for (int i = max_int(index - 2, 0); i <= index + 2 && i < matrix->rows; i++)
        vector[i] /= sqrt(norm);
    return value;
}

static double bisect(const band *matrix, int index, double resolution)
{
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < matrix->rows; i++) {
        double radius = 0;
        for (int k = 1; k <= 2; k++)
            radius += fabs(element(matrix, i, i - k)) + fabs(element(matrix, i, i + k));
        low = fmin(low, matrix->entry[i][0] - radius);
        high = fmax(high, matrix->entry[i][0] + radius);
    }
    while (high - low > resolution) {
        const double middle = (low + high) / 2;
        *(gsf__band_count(matrix, middle) > index ? &high : &low) = middle;
    }
    return (low + high) / 2;
}

double gsf__band_eigenpair(const band *matrix, int index, double spacing, double *vector,
                           band_factors *factors)
{
    double coupling;
    const double guess = perturbed(matrix, index, vector, &coupling);
    double value = converge(matrix, guess, spacing, vector, factors);
    if (coupling < spacing / 8 && fabs(value - guess) < spacing / 8)
        return value;
    const double margin = 1e-5 * spacing;
    if (!isnan(value) && gsf__band_count(matrix, value - margin) <= index &&
        gsf__band_count(matrix, value + margin) > index)
        return value;

    value = bisect(matrix, index, 1e-9 * spacing);
    gsf__band_factor(matrix, value, factors);
    for (int i = 0; i < matrix->rows; i++)
        vector[i] = sin(1.0 + i * i); /* Anything with a part along every eigenvector. */
    iterate(factors, vector);
    iterate(factors, vector);
    return value + iterate(factors, vector);
}
