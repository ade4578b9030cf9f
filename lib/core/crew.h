/*
 * Threads that share out numbered tasks. They have stacks of their own size, and end with the call
 * that needs them, so that a host may fork between calls.
 */
#ifndef GSF_CREW_H
#define GSF_CREW_H

#include "core/support.h"

#include <pthread.h>

/* The number of threads that the options ask for, at most MAX_TEAM. */
enum { MAX_TEAM = 128 };
GSF_PRIVATE int gsf__team_size(const gsf_options *options);

typedef struct {
    /* Member 0 is the calling thread. */
    void (*run)(void *context, int index, int member);
    /* Called on that thread, twenty times a second, while it waits for the others. Or NULL. */
    void (*wait)(void *context);
    void *context;
    int count;
} crew_tasks;

typedef struct crew crew;

/* The caller is one of the `threads`. If the system refuses some, there are fewer. Or NULL. */
GSF_PRIVATE crew *gsf__crew_create(int threads);
GSF_PRIVATE void gsf__crew_run(crew *c, const crew_tasks *tasks);
GSF_PRIVATE void gsf__crew_free(crew *c);

/* All three in one. */
GSF_PRIVATE gsf_status gsf__share_out(int threads, const crew_tasks *tasks, gsf_error *error);

/* Starts a thread with room for any job, which takes none of the host's signals. */
bool gsf__start_thread(pthread_t *thread, void *(*run)(void *), void *context);

#endif
