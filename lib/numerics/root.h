/* The root of a function within a bracket, in the widest type. */
#ifndef GSF_ROOT_H
#define GSF_ROOT_H

#include "core/real.h"

typedef widest root_function(const void *context, widest x);

/*
 * Gives the end on the side of `above`, where f > 0, of a bracket no wider than `resolution`. At
 * `below`, f <= 0. It may be infinite where only its sign is known.
 */
GSF_PRIVATE widest gsf__find_root(root_function *f, const void *context, widest below, widest above,
                                  widest resolution);

#endif
