/* The Weyl handle, and the sum of a field at one point, as later stages see them. */
#ifndef GSF_WEYL_INTERNAL_H
#define GSF_WEYL_INTERNAL_H

#include "summation/probe.h"

struct gsf_weyl {
    gsf_orbit *orbit;
    gsf_options options;
};

static inline gsf_status check_weyl_spin(int s, gsf_error *error)
{
    REQUIRE(s == 2 || s == -2, "s = %d must be 2 (psi0) or -2 (psi4)", s);
    return GSF_OK;
}

/* A point, and the side of the body on which it lies, for a job. */
typedef struct {
    widest t, r, theta, phi;
    gsf_side side;
} site;

static inline site site_on_side(const gsf_point *point, gsf_side side)
{
    return (site){point->t, point->r, point->theta, point->phi, side};
}

/* Finds the side of a valid point. Refuses the body itself, and its sphere unless `sphere`. */
GSF_PRIVATE gsf_status gsf__site_of(const gsf_orbit *orbit, const gsf_point *point, bool sphere,
                                    site *at, gsf_error *error);

/* Allocates and places a set of one probe, whose weights the caller then sets. */
GSF_PRIVATE gsf_status gsf__probe_at(const site *at, int order, int outputs, probe_set *set,
                                     gsf_error *error);

/* The same with two outputs: the real and imaginary parts of `factor` times the field. */
GSF_PRIVATE gsf_status gsf__probe_value(const site *at, cplx factor, probe_set *set,
                                        gsf_error *error);

/* How the outputs of a probe are summed: in groups that share their error and tolerance. */
typedef struct {
    int groups;
    const int *group_end;    /* The output after each group's last. */
    const double *unit;      /* The natural size of each output, or NULL for 1. */
    const job_value *offset; /* Added to each, or NULL. */
    double accuracy;         /* Set by gsf__field_sum(). */
} field_layout;

/* The size to which the tolerance on a group refers, after adding the offsets to `values`. */
GSF_PRIVATE double gsf__field_finish(const field_layout *layout, int group, job_value *values);

/* Sums the probe over the orbit's modes of spin s. The result holds its outputs. */
GSF_PRIVATE gsf_status gsf__field_sum(const gsf_orbit *orbit, int s, const probe_set *set,
                                      field_layout layout, const gsf_options *options,
                                      job_result *result, gsf_error *error);

/* Computes the l-modes 0 to the options' lmax of a sum. The result holds them, l by l. */
GSF_PRIVATE gsf_status gsf__lmodes(mode_sum sum, const gsf_options *options, job_result *result,
                                   gsf_error *error);

/* The fluxes of a batch, without its weight. Entries follow the members of gsf_fluxes. */
enum { FLUXES = 6 };
typedef struct {
    vreal value[FLUXES];
    vdouble noise[FLUXES];
} batch_fluxes;

void gsf__batch_fluxes(const gsf_orbit *orbit, const batch *b, batch_fluxes *fluxes);
gsf_fluxes gsf__load_fluxes(const job_value values[FLUXES]);

/* The relative error of the normalization of R, which only amplitudes and fluxes feel. */
static inline vdouble normalization_error(const batch *b)
{
    /* For s = +2, round-off grows as Delta^2 from the horizon to the barrier. */
    const vdouble kappa = b->modes.kappa.hi, growth = b->s > 0 ? 16 / (kappa * kappa) : d_all(0);
    return LANE_EPSILON * (256 + 8 * b->l + 8 * d_abs(b->modes.horizon_k.hi) / kappa + growth);
}

#endif
