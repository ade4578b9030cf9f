/* require(call(..., &error)) ends the program if the call fails. */
#ifndef GSF_EXAMPLES_REQUIRE_H
#define GSF_EXAMPLES_REQUIRE_H

#include <gsf/core.h>
#include <stdio.h>
#include <stdlib.h>

static gsf_error error;

static inline void require(gsf_status status)
{
    if (status != GSF_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

#endif
