/* Which flags go together. */
#ifndef GSF_CALC_RULES_H
#define GSF_CALC_RULES_H

#include "arguments.h"

/* Returns PROCEED or an exit status. */
int check_together(const arguments *args);

#endif
