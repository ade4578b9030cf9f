/*
 * Jets: complex Taylor polynomials in four variables, truncated at order 4 or less. They let a
 * differential operator be written as its formula. A result has the lowest order of its inputs.
 */
#ifndef GSF_JET_H
#define GSF_JET_H

#include "core/real.h"

enum { JET_MAX_ORDER = 4, JET_MAX_TERMS = 70 };

/* The variables, where they are Boyer-Lindquist coordinates. */
enum { T, R, THETA, PHI };

typedef struct {
    int order;
    cplx c[JET_MAX_TERMS]; /* By degree; c[0] is the value, and c[1 + v] the derivative by v. */
} jet;

/* The powers of the four variables. */
typedef struct {
    int power[4];
} monomial;

static inline int jet_terms(int order)
{
    return (order + 1) * (order + 2) * (order + 3) * (order + 4) / 24;
}

static inline int monomial_degree(monomial m)
{
    return m.power[0] + m.power[1] + m.power[2] + m.power[3];
}

static inline int monomial_index(monomial m)
{
    const int two = m.power[2] + m.power[3], three = m.power[1] + two;
    return jet_terms(m.power[0] + three - 1) + three * (three + 1) * (three + 2) / 6 +
           two * (two + 1) / 2 + m.power[3];
}

/* The monomial whose index is one higher. */
static inline monomial monomial_next(monomial m)
{
    const int last = m.power[3];
    m.power[3] = 0;
    for (int v = 2; v >= 0; v--)
        if (m.power[v] > 0) {
            m.power[v]--;
            m.power[v + 1] = last + 1;
            return m;
        }
    m.power[0] = last + 1;
    return m;
}

static inline jet jet_constant(int order, cplx value)
{
    jet out = {.order = order};
    out.c[0] = value;
    return out;
}

static inline jet jet_variable(int order, int variable, cplx value)
{
    jet out = jet_constant(order, value);
    out.c[1 + variable] = order > 0;
    return out;
}

/* a + factor b */
static inline jet jet_axpy(jet a, cplx factor, jet b)
{
    a.order = min_int(a.order, b.order);
    for (int i = 0, terms = jet_terms(a.order); i < terms; i++)
        if (b.c[i] != 0)
            a.c[i] += factor * b.c[i];
    return a;
}

static inline jet jet_add(jet a, jet b)
{
    return jet_axpy(a, 1, b);
}

static inline jet jet_sub(jet a, jet b)
{
    return jet_axpy(a, -1, b);
}

static inline jet jet_scale(cplx factor, jet a)
{
    return jet_axpy(jet_constant(a.order, 0), factor, a);
}

static inline jet jet_shift(jet a, cplx constant)
{
    a.c[0] += constant;
    return a;
}

/* The conjugate function of real variables. */
static inline jet jet_conjugate(jet a)
{
    for (int i = 0, terms = jet_terms(a.order); i < terms; i++)
        a.c[i] = conjugate(a.c[i]);
    return a;
}

GSF_PRIVATE jet gsf__jet_multiply(const jet *a, const jet *b);
GSF_PRIVATE jet gsf__jet_compose(const cplx *taylor, const jet *a);
GSF_PRIVATE jet gsf__jet_differentiate(const jet *a, int variable);

static inline jet jet_mul(jet a, jet b)
{
    return gsf__jet_multiply(&a, &b);
}

/* f(a), given the Taylor coefficients of f about the value of a. */
static inline jet jet_compose(const cplx taylor[JET_MAX_ORDER + 1], jet a)
{
    return gsf__jet_compose(taylor, &a);
}

/* The derivative, which is one order shorter. */
static inline jet jet_diff(jet a, int variable)
{
    return gsf__jet_differentiate(&a, variable);
}

/* a^exponent, given its value. */
static inline jet jet_power(jet a, real exponent, cplx value)
{
    cplx taylor[JET_MAX_ORDER + 1] = {value};
    for (int k = 1; k <= a.order; k++)
        taylor[k] = taylor[k - 1] * (exponent - (k - 1)) / (k * a.c[0]);
    return jet_compose(taylor, a);
}

static inline jet jet_inverse(jet a)
{
    return jet_power(a, -1, 1 / a.c[0]);
}

static inline jet jet_div(jet a, jet b)
{
    return jet_mul(a, jet_inverse(b));
}

static inline jet jet_sqrt(jet a)
{
    return jet_power(a, 0.5, REAL(csqrt)(a.c[0]));
}

/* A function with f'' = -f, from its value and slope at the value of a. */
static inline jet jet_sinusoid(jet a, real f, real slope)
{
    return jet_compose((cplx[]){f, slope, -f / 2, -slope / 6, f / 24}, a);
}

/* The second derivative by two variables. */
static inline cplx jet_second(const jet *a, int v, int w)
{
    monomial m = {{0}};
    m.power[v]++;
    m.power[w]++;
    return (v == w ? 2 : 1) * a->c[monomial_index(m)];
}

#endif
