/* The threads of a sum. They share out the pieces of a multipole, which are added in order. */
#ifndef GSF_TEAM_H
#define GSF_TEAM_H

#include "summation/piece.h"

typedef struct team team;

gsf_status gsf__team_create(const mode_sum *sum, monitor *m, const double *inverse_threshold,
                            team **created, gsf_error *error);
void gsf__team_free(team *t);

/* Computes one multipole. The result is valid until the next call. */
gsf_status gsf__team_run(team *t, int l, const contribution **result, gsf_error *error);

#endif
