/* The worldline near a point of the orbit. Times and azimuths count from that point. */
#ifndef GSF_WORLDLINE_H
#define GSF_WORLDLINE_H

#include "orbit/internal.h"

/* The radial motion, with the part of t and phi that grows evenly. */
typedef struct {
    wide anomaly;
    orbit_node at;
    wide mino, t, phi;
    wide t_rate; /* By Mino time, with the mean of the polar part. */
} radial_place;

/* `origin` is the place from which to count, or NULL for this one. */
radial_place gsf__radial_place(const gsf_orbit *orbit, const radial_place *origin, wide anomaly);

/* The place at which per_time t + per_anomaly (anomaly - that of the origin) = target. */
radial_place gsf__find_place(const gsf_orbit *orbit, const radial_place *origin,
                             const radial_place *near, double per_time, double per_anomaly,
                             wide target);

/* The polar motion, with the rest of t and phi. These two do not count from an origin. */
typedef struct {
    real cosine, sine; /* Of theta. The sine is never quite 0. */
    real velocity, t, phi;
} polar_place;

/* At a Mino phase. It takes a twentieth of the time of gsf__orbit_polar_node(). */
polar_place gsf__polar_place(const gsf_orbit *orbit, real q);

#endif
