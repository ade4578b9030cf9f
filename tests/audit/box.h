/*
 * Sums over whole boxes of modes, through gsf_weyl_modes(). The box of a multipole has every m,
 * and every k and n that the kinematics of the orbit allow, with margins. No mode inside it is
 * ever skipped, however quiet its neighbours are. Its outer layers are summed apart: they go into
 * the uncertainty, and the box is widened if they matter.
 */
#ifndef GSF_AUDIT_BOX_H
#define GSF_AUDIT_BOX_H

#include "audit.h"

enum { MAX_SUMS = 40 };

/* Half of some modes of one multipole: their mirrors (l, -m, -k, -n) are left out. */
typedef struct {
    size_t count;
    gsf_mode_index *index;
    gsf_mode *mode;
} mode_list;

/* Adds what the modes and their mirrors give to `sums`. Returns false after a failure. */
typedef bool mode_adder(void *context, const mode_list *modes, measured *sums);

typedef struct {
    job *oracle; /* Its tolerance and escalation are those of the amplitudes. */
    int s;
    int count; /* Of sums. */
    mode_adder *add;
    void *context;
    double goal[MAX_SUMS]; /* The estimates that are to be judged. */
    /* Leave the rest at zero. */
    int k_margin, n_margin;
    double modes; /* Computed so far, in the units of cost.h. */
} box;

/* Gives the sums over the multipole l. */
bool sum_multipole(box *b, int l, measured *sums);

/* Gives the sums over all l, which must converge geometrically. */
bool sum_all_multipoles(box *b, measured *sums);

bool is_own_mirror(const gsf_mode_index *index);

/* The frequency of a mode, as gsf_radial_create() accepts it. */
double frequency_of(const gsf_mode *mode);

/* A scaled number, which a long double has the range for. */
long double complex unscaled(gsf_scaled z);
double relative_error(gsf_scaled z);

#endif
