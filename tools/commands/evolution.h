/* What the commands for rates, inspirals and waveforms share. They are in double precision alone.
 */
#ifndef GSF_CALC_EVOLUTION_H
#define GSF_CALC_EVOLUTION_H

#include "commands/values.h"

/* Refuses a flag that is not above 0, or so extreme that a product of them would overflow. */
gsf_status check_positive(const task *t);

/* What turns the library's time and strain into those of the output. */
gsf_status find_units(const task *t, gsf_units *units);

/* Gives that of --model, or NULL. If it has missed its tolerance, its errors will show that. */
gsf_status load_model(const task *t, gsf_model **model);

/* An inspiral, and what it was made from. It starts as {0}. */
typedef struct {
    gsf_units units;
    gsf_model *model;
    gsf_inspiral *inspiral;
    gsf_orbit *found; /* The orbit at t = 0, if its p was sought. */
    const gsf_orbit *orbit;
} evolution;

/* Solves the inspiral of the flags for a duration in their unit, or for 0 to its end. */
gsf_status evolve(const task *t, double duration, evolution *v);
void end_evolution(evolution *v);

#endif
