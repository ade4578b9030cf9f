/** @file
 * Every stage of libgsf in double precision.
 *
 * The installed header gsf/quad.h declares the same types and functions on binary128, with
 * `gsf_quad_` for `gsf_`. The enumerations and everything in gsf/core.h serve both, and
 * gsf/inspiral.h and gsf/model.h have no such twin.
 */
#ifndef GSF_GSF_H
#define GSF_GSF_H

#include <gsf/core.h>
#include <gsf/harmonics.h>
#include <gsf/hertz.h>
#include <gsf/inspiral.h>
#include <gsf/metric.h>
#include <gsf/model.h>
#include <gsf/modesum.h>
#include <gsf/orbit.h>
#include <gsf/radial.h>
#include <gsf/scalar.h>
#include <gsf/selfforce.h>
#include <gsf/types.h>
#include <gsf/weyl.h>

#endif
