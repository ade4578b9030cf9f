/* Carries on from the output of an earlier run, of this release or of any before it. */
#ifndef GSF_CALC_RESUME_H
#define GSF_CALC_RESUME_H

#include "sweep/queue.h"
#include "sweep/shard.h"

/* Tells the queue of the rows that its journal has, or writes the heading. Returns an exit status.
 */
int resume(shard *s, queue *q);

#endif
