/* One harmonic of the strain of a geodesic, as an observer sees it. */
#ifndef GSF_TERM_H
#define GSF_TERM_H

#include "core/real.h"

#include <gsf/harmonics.h>
#include <gsf/inspiral.h>

/*
 * With E = exp(-i (m precession + k polar + n radial phase)), it adds Re(plus E) to h+, and
 * Re(cross E) to hx. This k is the azimuthal number in the plane of the orbit.
 */
typedef struct {
    int m, k, n;
    int node; /* Of the panel. */
    cplx plus, cross;
} term;

/* Orders terms by m, k and n. */
static inline int compare_terms(const void *left, const void *right)
{
    const term *u = left, *v = right;
    return u->m != v->m ? u->m - v->m : (u->k != v->k ? u->k - v->k : u->n - v->n);
}

/* The size to which a tolerance refers, and the error of all the terms together. */
typedef struct {
    double size, error;
} term_quality;

/* From the direct and the mirror part of weyl/strain.h. The mode has the k of a term. */
static inline term term_of(const gsf_view *view, gsf_mode_index mode, cplx direct, cplx mirror)
{
    direct *= unit_phase(mode.m * view->phi - 2 * view->polarization);
    mirror *= unit_phase(mode.m * view->phi + 2 * view->polarization);
    return (term){mode.m, mode.k, mode.n, 0, direct + mirror, make_cplx(0, 1) * (direct - mirror)};
}

/* S(theta) and S(pi - theta), and the sum of their errors. */
static inline gsf_status harmonic_pair(int l, int m, double c, double theta, double s[2],
                                       double *bound, gsf_error *error)
{
    gsf_harmonic *harmonic;
    TRY(gsf_harmonic_create(-2, l, m, c, &harmonic, error));
    gsf_estimate at[2] = {{0}};
    gsf_harmonic_evaluate(harmonic, theta, 0, &at[0], NULL);
    gsf_harmonic_evaluate(harmonic, PI - theta, 0, &at[1], NULL);
    gsf_harmonic_free(harmonic);
    s[0] = at[0].value;
    s[1] = at[1].value;
    *bound = at[0].error + at[1].error;
    return GSF_OK;
}

#endif
