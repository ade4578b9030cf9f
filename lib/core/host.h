/* What keeps the library and the program that calls it out of each other's way. */
#ifndef GSF_HOST_H
#define GSF_HOST_H

#include <fenv.h>
#include <gsf/core.h>
#include <stdbool.h>

/* Exported for later stages, but no part of the ABI. */
#define GSF_PRIVATE GSF_API

GSF_PRIVATE fenv_t gsf__hold_environment(void);
GSF_PRIVATE void gsf__restore_environment(const fenv_t *held);

/*
 * Opens every function of the API that does arithmetic. Until it returns, nothing traps, rounding
 * is to nearest and nothing is flushed to zero. The host's environment then comes back, with its
 * flags.
 */
#define HOLD_ENVIRONMENT()                                                                         \
    const fenv_t held_environment __attribute__((cleanup(gsf__restore_environment), unused)) =     \
        gsf__hold_environment()

/* Runs `work` where the stack has room for any job: on this thread if it has, and else on another.
 */
typedef gsf_status roomy_work(void *context, gsf_error *error);
GSF_PRIVATE gsf_status gsf__with_room(roomy_work *work, void *context, gsf_error *error);

/* Runs one of the host's callbacks on the thread that called the library. */
GSF_PRIVATE void gsf__on_caller(void (*work)(void *), void *context);

#endif
