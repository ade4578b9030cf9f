/* One multipole at a station: the sum over m, and over a band of frequencies for each. */
#ifndef GSF_ARC_BAND_H
#define GSF_ARC_BAND_H

#include "arc/station.h"
#include "summation/progress.h"

/* Its arrays have a place for every column of the probes. Only those of the station are used. */
typedef struct {
    int l;
    arc_shape shape;
    const double *allowed; /* The error of each l-mode. */
    gsf_estimate *mode; /* Receives them. Their errors are round-off and the ends of the bands. */
    double *stretch;    /* Of the reach of the band. It grows if that proves too short. */
} band_request;

/* One thread's memory. */
typedef struct band_runner band_runner;

typedef struct {
    /* Any station serves for all. Only the runner that `reports` calls the progress callback. */
    gsf_status (*create)(const station *s, bool reports, band_runner **created, gsf_error *error);
    gsf_status (*run)(band_runner *r, const station *s, const band_request *request, monitor *m,
                      gsf_error *error);
    void (*destroy)(band_runner *r);
} band_functions;

typedef band_functions band_kernel(void);
DECLARE_KERNEL(band_kernel, bands);

#endif
