/* The table that ends a run. */
#ifndef GSF_AUDIT_REPORT_H
#define GSF_AUDIT_REPORT_H

#include "audit.h"

/* Takes a tally for each family, and frees their lists. Returns whether the audit passes. */
bool report(tally *tallies);

#endif
