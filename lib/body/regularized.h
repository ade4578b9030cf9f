/* What the sums for the redshift, the force and the invariants share. */
#ifndef GSF_REGULARIZED_H
#define GSF_REGULARIZED_H

#include "body/linkage.h"
#include "modesum/fit.h"
#include "summation/sum.h"

/* A sum of a field of spin s at the body. It still needs its summand and its assessor. */
mode_sum gsf__regularized_sum(const gsf_orbit *orbit, int s, field_source *source);

/* The form of l-modes at the body that go as L^power, L^(power - 2) and so on. */
series_form gsf__lmode_form(const gsf_orbit *orbit, int lmax, int power, int known);

/* factor_a a + factor_b b, for independent errors. */
static inline gsf_estimate combine(real factor_a, gsf_estimate a, real factor_b, gsf_estimate b)
{
    const double first = (double)(factor_a * a.error), second = (double)(factor_b * b.error);
    return (gsf_estimate){factor_a * a.value + factor_b * b.value,
                          sqrt(first * first + second * second)};
}

/* (outside + sign inside)/2 of one output of a probe. */
static inline gsf_estimate lmode_of_sides(const lmode_table *table, int outputs, int l, int probe,
                                          int output, int sign)
{
    const int inside = 2 * probe * outputs + output;
    return combine(0.5 * sign, lmode(table, l, inside), 0.5, lmode(table, l, inside + outputs));
}

#endif
