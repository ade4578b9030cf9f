/* The Weyl handle. */
#include "weyl/internal.h"

gsf_status gsf_weyl_create(const gsf_orbit *orbit, const gsf_options *options, gsf_weyl **weyl,
                           gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(weyl);
    *weyl = NULL;
    REQUIRE_POINTER(orbit);
    gsf_weyl *made = malloc(sizeof *made);
    if (!made)
        return NO_MEMORY();
    made->options = gsf__options_or_default(options);
    const gsf_status status = gsf__orbit_build(&orbit->given, &made->orbit, error);
    if (status == GSF_OK)
        *weyl = made;
    else
        free(made);
    return status;
}

void gsf_weyl_free(gsf_weyl *weyl)
{
    if (weyl)
        gsf_orbit_free(weyl->orbit);
    free(weyl);
}
