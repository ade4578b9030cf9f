/* The options object. */
#include "core/support.h"

#include <stdlib.h>

enum { MAX_THREADS = 1024 };

gsf_options gsf__options_or_default(const gsf_options *options)
{
    return options ? *options : (gsf_options){.tolerance = 1e-8, .escalate = true};
}

gsf_status gsf_options_create(gsf_options **options, gsf_error *error)
{
    REQUIRE_POINTER(options);
    *options = malloc(sizeof **options);
    if (!*options)
        return NO_MEMORY();
    **options = gsf__options_or_default(NULL);
    return GSF_OK;
}

void gsf_options_free(gsf_options *options)
{
    free(options);
}

gsf_status gsf_options_set_tolerance(gsf_options *options, double tolerance, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(options);
    REQUIRE(tolerance > 0 && tolerance < 1, "tolerance = %g must be above 0 and below 1",
            tolerance);
    options->tolerance = tolerance;
    return GSF_OK;
}

gsf_status gsf_options_set_lmax(gsf_options *options, int lmax, gsf_error *error)
{
    REQUIRE_POINTER(options);
    REQUIRE(lmax == 0 || (lmax >= 2 && lmax <= GSF_LMAX),
            "lmax = %d must be from 2 to %d, or 0 to let the library choose", lmax, GSF_LMAX);
    options->lmax = lmax;
    return GSF_OK;
}

gsf_status gsf_options_set_threads(gsf_options *options, int threads, gsf_error *error)
{
    REQUIRE_POINTER(options);
    REQUIRE(threads >= 0 && threads <= MAX_THREADS, "threads = %d must be from 0 to %d", threads,
            MAX_THREADS);
    options->threads = threads;
    return GSF_OK;
}

gsf_status gsf_options_set_gauge(gsf_options *options, gsf_gauge gauge, gsf_error *error)
{
    REQUIRE_POINTER(options);
    REQUIRE_ENUM(gauge, GSF_GAUGE_IRG);
    options->gauge = gauge;
    return GSF_OK;
}

gsf_status gsf_options_set_basis(gsf_options *options, gsf_basis basis, gsf_error *error)
{
    REQUIRE_POINTER(options);
    REQUIRE_ENUM(basis, GSF_BASIS_SPHERICAL);
    options->basis = basis;
    return GSF_OK;
}

gsf_status gsf_options_set_regularization(gsf_options *options, gsf_regularization regularization,
                                          gsf_error *error)
{
    REQUIRE_POINTER(options);
    REQUIRE_ENUM(regularization, GSF_REGULARIZATION_MATCHED);
    options->regularization = regularization;
    return GSF_OK;
}

gsf_status gsf_options_set_frame(gsf_options *options, gsf_frame frame, gsf_error *error)
{
    REQUIRE_POINTER(options);
    REQUIRE_ENUM(frame, GSF_FRAME_CENTRE_OF_MASS);
    options->frame = frame;
    return GSF_OK;
}

gsf_status gsf_options_set_escalation(gsf_options *options, int allowed, gsf_error *error)
{
    REQUIRE_POINTER(options);
    REQUIRE(allowed == 0 || allowed == 1, "allowed = %d must be 0 or 1", allowed);
    options->escalate = allowed;
    return GSF_OK;
}

gsf_status gsf_options_set_max_time(gsf_options *options, double seconds, gsf_error *error)
{
    HOLD_ENVIRONMENT();
    REQUIRE_POINTER(options);
    REQUIRE(seconds >= 0 && seconds <= 1e9,
            "the time budget %g must be from 0 to 1e9 seconds, where 0 is none", seconds);
    options->max_time = seconds;
    return GSF_OK;
}

gsf_status gsf_options_set_keep_best(gsf_options *options, int keep, gsf_error *error)
{
    REQUIRE_POINTER(options);
    REQUIRE(keep == 0 || keep == 1, "keep = %d must be 0 or 1", keep);
    options->keep_best = keep;
    return GSF_OK;
}

gsf_status gsf_options_set_progress(gsf_options *options, gsf_progress_callback callback,
                                    void *user, gsf_error *error)
{
    REQUIRE_POINTER(options);
    options->progress = callback;
    options->user = user;
    return GSF_OK;
}
