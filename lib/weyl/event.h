/*
 * The source of a field at one event of the worldline, in plain complex arithmetic. The amplitude
 * of a mode outside the orbit is
 *
 *     Z_up = 1/(Wronskian T) Int d lambda exp(i omega t - i m phi) Sum weight[i] operand[i],
 *
 * over a time T of the worldline, with R_in in the operands; inside, with R_up. docs/source.md
 * derives the weights, and defines X, d and L.
 */
#ifndef GSF_EVENT_H
#define GSF_EVENT_H

#include "core/real.h"

typedef struct {
    real a, energy, lz;
    real r, delta;
    real cosine, sine;               /* Of theta. */
    real r_velocity, theta_velocity; /* By Mino time. */
} source_event;

/* Each is a radial factor X, dX or ddX times an angular one S, LS or LLS. */
enum { X_S, X_LS, X_LLS, DX_S, DX_LS, DDX_S, OPERANDS };

/* Reflection in the equator must conjugate each weight, and negate those of LS. */
typedef void event_source(const source_event *at, cplx weight[OPERANDS]);

/* A unit mass as the source of psi0 and of zeta^4 psi4, and a unit charge of a scalar field. */
GSF_PRIVATE event_source gsf__psi0_event, gsf__psi4_event, gsf__scalar_event;

#endif
