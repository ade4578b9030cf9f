/* What errors of the flux functions do to a path, from its linearized equations. */
#ifndef GSF_PATH_ERROR_H
#define GSF_PATH_ERROR_H

#include "inspiral/path.h"

/*
 * A variable has one error at a given distance from the separatrix, and another at a given time.
 * For a phase the second is far smaller: an inspiral that is too slow has more time and more turns.
 */
typedef enum { AT_GAP, AT_TIME, ERROR_KINDS } error_kind;

/* By station. */
typedef struct {
    double of[ERROR_KINDS][MAX_STATIONS][PATH_VALUES];
} path_errors;

/* The slopes of the variables at a station, and the derivatives of those. */
typedef struct {
    double slope[PATH_VALUES];
    double by_element[2][UNKNOWNS]; /* By e and by x. */
    double by_function[FLUX_FUNCTIONS][UNKNOWNS];
    double p_by_element[2];
    double rounding[PATH_VALUES]; /* Of the slopes. */
} linear_station;

typedef struct {
    track track;
    linear_station station[MAX_STATIONS];
} linear_path;

/* Completes a linear path that has its track. */
gsf_status gsf__linearize(const path_equations *p, linear_path *linear, gsf_error *error);

/* Adds the moduli of what a change of one function, given at each station, does to the path. */
void gsf__add_effect(const linear_path *linear, int function, const double change[MAX_STATIONS],
                     path_errors *sum);

/* Adds the moduli of the differences from another track with the same stations. */
void gsf__add_distance(const linear_path *linear, const track *other, path_errors *sum);

/* Adds rounding and the curvature in time, and makes each error hold from the station before. */
void gsf__complete_errors(const linear_path *linear, const double of_fit[PATH_VALUES],
                          path_errors *errors);

/* How the errors of a path are to be judged, as one number. */
typedef struct {
    error_kind kind;
    double weight[PATH_VALUES];
    bool summed;  /* Otherwise the largest counts. */
    double until; /* The last s that counts. */
} error_measure;

double gsf__measure(const error_measure *m, const track *t, const path_errors *errors);

#endif
