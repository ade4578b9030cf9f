/* The Hertz potential, as later stages see it. */
#ifndef GSF_HERTZ_INTERNAL_H
#define GSF_HERTZ_INTERNAL_H

#include "summation/point_map.h"
#include "weyl/internal.h"

#include <gsf/hertz.h>

/* A caller's mode, for a job. */
typedef struct {
    int l, m, exponent;
    widest omega, re, im, error;
} given_mode;

/* What a potential is made of: an orbit, or else modes of spin s about a hole of spin orbit.a. */
typedef struct {
    bool sourced;
    elements orbit;
    int s;
    gsf_side side;
    size_t count;
    const given_mode *modes;
} potential;

struct gsf_hertz {
    potential source;
    gsf_options options;
    gsf_weyl *weyl; /* NULL without an orbit. */
    given_mode modes[];
};

static inline int potential_spin(gsf_gauge gauge)
{
    return gauge == GSF_GAUGE_ORG ? 2 : -2;
}

/* P = direct Z + mirrored conj(Z of the mirror mode), with an error of `error` times |Z|. */
typedef struct {
    cplx direct, mirrored;
    double error;
} inversion;

gsf_status gsf__check_amplitude(const gsf_amplitude *mode, gsf_error *error);
gsf_status gsf__inversion(real a, int s, gsf_side side, gsf_gauge gauge, int l, int m, real omega,
                          inversion *result, gsf_error *error);

/* The source of an orbit's potential: that of the Weyl scalar of its own spin, inverted. */
DECLARE_KERNEL(field_source, hertz_source);

/* The inversion alone, which multiplies the coupling. */
DECLARE_KERNEL(field_source, hertz_inversion);

static inline field_modes potential_modes(const gsf_orbit *orbit, gsf_gauge gauge)
{
    field_modes field = weyl_modes_of(orbit, potential_spin(gauge));
    field.source = BEST_KERNEL(hertz_source);
    return field;
}

/* Sets the columns of a set from a caller's modes. Its points have the t of `at`. */
typedef gsf_status given_modes_kernel(const potential *source, const field_point *at,
                                      const probe_set *set, const gsf_options *options,
                                      job_value *outputs, gsf_error *error);
DECLARE_KERNEL(given_modes_kernel, given_modes);

GSF_PRIVATE gsf_status gsf__hertz_copy(const gsf_hertz *hertz, gsf_hertz **copy, gsf_error *error);

/* What a map of points must know of a potential. */
GSF_PRIVATE point_map gsf__hertz_map(const gsf_hertz *hertz);

/* Sums probes of Psi, as gsf__converge_at_points() does. `orbit` is that of the source, or NULL. */
GSF_PRIVATE gsf_status gsf__potential_sum(const potential *source, const gsf_orbit *orbit,
                                          const field_point *at, const probe_set *set,
                                          const output_groups *outputs, const gsf_options *options,
                                          job_result *result, gsf_error *error);

#endif
