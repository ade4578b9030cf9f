/* The settings of a sum at the body. */
#include "selfforce/regularized.h"

mode_sum gsf__regularized_sum(const gsf_orbit *orbit, const gsf_options *options, assessor *assess,
                              void *context)
{
    /* Where a sum that is left to itself gives up. Beyond, one multipole takes very long. */
    enum { LAST_CIRCULAR_L = 300, LAST_L = 100 };
    const bool circular = is_circular_equatorial(&orbit->given);
    return (mode_sum){.field = {.orbit = orbit,
                                .a = orbit->a,
                                .s = potential_spin(options->gauge),
                                .source = BEST_KERNEL(hertz_source),
                                .any_scale = true,
                                .windows = WINDOWS_AT_POINTS},
                      .at_body = true,
                      .assess = assess,
                      .assessor_context = context,
                      .first_l = circular ? 8 : 4,
                      .last_l = circular ? LAST_CIRCULAR_L : LAST_L};
}

series_form gsf__lmode_form(const gsf_orbit *orbit, int lmax, int power, int known)
{
    (void)orbit;
    return (series_form){.lmax = lmax, .power = power, .step = 2, .known = known};
}
