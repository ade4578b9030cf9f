/* The mode-sum handle. */
#include "modesum/fit.h"

enum { MAX_MODES = 10000, MAX_POWER = 8, MAX_COEFFICIENT = 31 };

#define MAX_VALUE 1e100

struct gsf_modesum {
    series_form form;
    gsf_estimate known[MAX_KNOWN];
    gsf_estimate modes[];
};

static gsf_status check_entries(const char *name, const gsf_estimate *entries, size_t count,
                                gsf_error *error)
{
    REQUIRE(entries || count == 0, "%s is NULL", name);
    for (size_t i = 0; i < count; i++)
        REQUIRE(size_of(entries[i].value) <= MAX_VALUE && entries[i].error >= 0 &&
                    entries[i].error <= MAX_VALUE,
                "%s[%zu] = %g +- %g needs a value, and an error >= 0, of at most %g", name, i,
                (double)entries[i].value, (double)entries[i].error, MAX_VALUE);
    return GSF_OK;
}

gsf_status gsf_modesum_create(int lmax, const gsf_estimate *modes, int power, int step,
                              size_t count, const gsf_estimate *known, gsf_modesum **modesum,
                              gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(modesum);
    *modesum = NULL;
    REQUIRE(lmax >= 2 && lmax <= MAX_MODES, "lmax = %d must be from 2 to %d", lmax, MAX_MODES);
    REQUIRE(power >= -MAX_POWER && power <= MAX_POWER, "power = %d must be from %d to %d", power,
            -MAX_POWER, MAX_POWER);
    REQUIRE(step == 1 || step == 2, "step = %d must be 1 or 2", step);
    REQUIRE(count <= MAX_KNOWN, "count = %zu must be at most %d", count, MAX_KNOWN);
    TRY(check_entries("modes", modes, lmax + 1, error));
    TRY(check_entries("known", known, count, error));
    gsf_modesum *made = *modesum = malloc(sizeof *made + (lmax + 1) * sizeof *made->modes);
    if (!made)
        return NO_MEMORY();
    made->form = (series_form){.lmax = lmax, .power = power, .step = step, .known = (int)count};
    /* Whatever the caller says, a number is no better than its rounding. */
    for (int l = 0; l <= lmax; l++)
        made->modes[l] = to_estimate((job_value){modes[l].value, modes[l].error});
    for (size_t k = 0; k < count; k++)
        made->known[k] = to_estimate((job_value){known[k].value, known[k].error});
    return GSF_OK;
}

void gsf_modesum_free(gsf_modesum *modesum)
{
    free(modesum);
}

static gsf_status fit(const gsf_modesum *modesum, int target, gsf_estimate *value, gsf_error *error)
{
    fitted f;
    TRY(gsf__fit(modesum->form, target, modesum->modes, modesum->known, &f, error));
    *value = to_estimate((job_value){f.value, f.error});
    return GSF_OK;
}

gsf_status gsf_modesum_total(const gsf_modesum *modesum, gsf_estimate *total, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(modesum);
    REQUIRE_POINTER(total);
    return fit(modesum, REGULARIZED_SUM, total, error);
}

gsf_status gsf_modesum_coefficient(const gsf_modesum *modesum, int k, gsf_estimate *coefficient,
                                   gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(modesum);
    REQUIRE_POINTER(coefficient);
    REQUIRE(k >= 0 && k <= MAX_COEFFICIENT, "k = %d must be from 0 to %d", k, MAX_COEFFICIENT);
    return fit(modesum, k, coefficient, error);
}
