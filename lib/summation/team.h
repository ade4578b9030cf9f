/* The threads of a sum. They share out the pieces of a multipole, which are added in order. */
#ifndef GSF_TEAM_H
#define GSF_TEAM_H

#include "summation/piece.h"

typedef struct team team;

gsf_status gsf__team_create(const lmode_recipe *sum, monitor *m, const double *inverse_threshold,
                            team **created, gsf_error *error);
void gsf__team_free(team *t);

/* Computes one multipole, but for the rows that a scanner has `retired`. The result is valid until
 * the next call. */
gsf_status gsf__team_run(team *t, int l, int retired, const contribution **result,
                         gsf_error *error);

#endif
