/*
 * Random inputs, weighted to the edges of what the library permits. Numbers are rounded to a few
 * decimal digits, so that they do not depend on the last bit of any function.
 *
 * Give each draw a statement of its own: C leaves the order of arguments and initializers open.
 */
#ifndef GSF_AUDIT_DRAW_H
#define GSF_AUDIT_DRAW_H

#include "audit.h"

/* Where an orbit may lie. */
typedef struct {
    double inclined;  /* The share of inclined orbits. */
    double eccentric; /* The share of eccentric ones. */
    double e_min, e_max;
    double gap_min;     /* The least p/p_inner - 1, for the p_inner of innermost_p(). */
    double spin_margin; /* The least 1 - |a|; 1 for a = 0. */
} region;

uint64_t seed_of_case(uint64_t seed, const char *family, int index);

double rounded(double x, int digits);
bool draw_chance(audit_case *c, double probability);
int draw_below(audit_case *c, int limit);
double draw_uniform(audit_case *c, double low, double high);
double draw_logarithmic(audit_case *c, double low, double high);
double with_random_sign(audit_case *c, double x);

/* `margin` is the least 1 - |a|. */
double draw_signed_spin(audit_case *c, double margin);

bool is_inclined(elements orbit);
bool is_circular_equatorial(elements orbit);

/* The light ring of a circular equatorial orbit, and the separatrix of any other. */
double innermost_p(elements orbit);
double gap_of(elements orbit);
elements with_gap(elements orbit, double gap);

/* A polar orbit passes the pole as x -> 0+ does, unlike its mirror image. This tilts it a hair. */
elements with_image(elements orbit);

elements draw_orbit(audit_case *c, region where);

/* A tolerance from 1e-3 to `tightest`, and escalation on or off. */
settings draw_settings(audit_case *c, double tightest);

/* The same, with a gauge, a regularization and, if the orbit is equatorial, a basis. */
settings draw_local_settings(audit_case *c, elements orbit, double tightest);

/* Any frame that the orbit permits. */
gsf_frame draw_frame(audit_case *c, elements orbit);

/* Off the axis, but often near it. */
double draw_polar_angle(audit_case *c);

/* An l up to `highest`, and an m. The second adds a k and an n that the orbit may excite. */
gsf_mode_index draw_multipole(audit_case *c, int s, int highest);
gsf_mode_index draw_mode(audit_case *c, elements orbit, int s, int highest);

/* With that probability an lmax from `low` to `high`; else 0, which leaves it to the library. */
int draw_lmax(audit_case *c, double probability, int low, int high);

#endif
