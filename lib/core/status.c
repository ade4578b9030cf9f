/* Statuses, messages and the version. */
#include "core/support.h"

#include <stdarg.h>
#include <stdio.h>

const char *gsf_version(void)
{
    return GSF_VERSION;
}

int gsf_has_quad(void)
{
#if defined(GSF_HAVE_QUAD) && !defined(GSF_OWN_BINARY128)
    return 1;
#else
    return 0;
#endif
}

const char *gsf_status_name(gsf_status status)
{
    static const char *const names[] = {
        [GSF_OK] = "ok",
        [GSF_TOLERANCE_NOT_MET] = "tolerance_not_met",
        [GSF_INVALID_ARGUMENT] = "invalid_argument",
        [GSF_NO_ORBIT] = "no_orbit",
        [GSF_NOT_SUPPORTED] = "not_supported",
        [GSF_OUT_OF_REACH] = "out_of_reach",
        [GSF_OUT_OF_MEMORY] = "out_of_memory",
        [GSF_CANCELLED] = "cancelled",
        [GSF_FILE_ERROR] = "file_error",
        [GSF_BAD_DATA] = "bad_data",
    };
    return (unsigned)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

void gsf__describe(gsf_error *error, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}
