/* The library's threads. */
#define _GNU_SOURCE
#include "core/crew.h"

#include "core/cores.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

/* Only the pages that are used take memory. */
enum { STACK_BYTES = 8 << 20 };

/* A thread looks this often before it sleeps. Waking takes as long as a multipole of a circular
 * orbit; looking for longer would waste a shared core. */
enum { SPINS = 100000 };

#ifdef __ELF__
/* These exist if the host uses OpenMP. */
int omp_get_max_threads(void) __attribute__((weak));
int omp_in_parallel(void) __attribute__((weak));
#endif

static long default_threads(void)
{
    const long cores = gsf__usable_cores();
#ifdef __ELF__
    /* New threads inherit the cores to which OpenMP has bound this one. */
    if (omp_get_max_threads && omp_in_parallel)
        return omp_in_parallel() ? 1 : min_int(omp_get_max_threads(), (int)cores);
#endif
    const char *wanted = getenv("OMP_NUM_THREADS");
    const long count = wanted ? strtol(wanted, NULL, 10) : 0;
    return count > 0 ? count : cores;
}

int gsf__team_size(const gsf_options *options)
{
#ifdef GSF_SINGLE_THREAD
    const long most = 1;
#else
    const long most = MAX_TEAM;
#endif
    const long wanted = options->threads ? options->threads : default_threads();
    return (int)(wanted < 1 ? 1 : (wanted < most ? wanted : most));
}

bool gsf__start_thread(pthread_t *thread, void *(*run)(void *), void *context)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    sigset_t blocked, before;
    sigfillset(&blocked);
    /* A fault must still reach the host's handler. */
    sigdelset(&blocked, SIGSEGV);
    sigdelset(&blocked, SIGBUS);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    const bool started = pthread_attr_setstacksize(&attributes, STACK_BYTES) == 0 &&
                         pthread_create(thread, &attributes, run, context) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

struct crew {
    pthread_mutex_t lock;
    pthread_cond_t begun, finished;
    crew_tasks tasks;
    int next, members, helpers;
    bool dismissed;
    atomic_int round, unfinished;
    pthread_t helper[];
};

/* Runs tasks until none is left. The lock is held before and after. */
static void take_tasks(crew *c, int member)
{
    while (c->next < c->tasks.count) {
        const crew_tasks tasks = c->tasks;
        const int index = c->next++;
        pthread_mutex_unlock(&c->lock);
        tasks.run(tasks.context, index, member);
        pthread_mutex_lock(&c->lock);
        if (--c->unfinished == 0)
            pthread_cond_signal(&c->finished);
    }
}

static void *help(void *context)
{
    crew *c = context;
    pthread_mutex_lock(&c->lock);
    const int member = ++c->members;
    while (!c->dismissed) {
        take_tasks(c, member);
        const int round = c->round;
        pthread_mutex_unlock(&c->lock);
        for (int i = 0; i < SPINS && c->round == round; i++)
            continue;
        pthread_mutex_lock(&c->lock);
        while (c->round == round && !c->dismissed)
            pthread_cond_wait(&c->begun, &c->lock);
    }
    pthread_mutex_unlock(&c->lock);
    return NULL;
}

crew *gsf__crew_create(int threads)
{
    crew *c = malloc(sizeof *c + threads * sizeof *c->helper);
    if (!c)
        return NULL;
    *c = (crew){.lock = PTHREAD_MUTEX_INITIALIZER,
                .begun = PTHREAD_COND_INITIALIZER,
                .finished = PTHREAD_COND_INITIALIZER};
    while (c->helpers + 1 < threads && gsf__start_thread(&c->helper[c->helpers], help, c))
        c->helpers++;
    return c;
}

/* Sleeps until the last task ends, or for a twentieth of a second. */
static void doze(crew *c)
{
    enum { SECOND = 1000000000 };
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += SECOND / 20;
    until.tv_sec += until.tv_nsec / SECOND;
    until.tv_nsec %= SECOND;
    pthread_mutex_lock(&c->lock);
    if (c->unfinished > 0)
        pthread_cond_timedwait(&c->finished, &c->lock, &until);
    pthread_mutex_unlock(&c->lock);
}

void gsf__crew_run(crew *c, const crew_tasks *tasks)
{
    pthread_mutex_lock(&c->lock);
    c->tasks = *tasks;
    c->next = 0;
    c->unfinished = tasks->count;
    c->round++;
    pthread_cond_broadcast(&c->begun);
    take_tasks(c, 0);
    pthread_mutex_unlock(&c->lock);
    for (int i = 0; i < SPINS && c->unfinished > 0; i++)
        continue;
    while (c->unfinished > 0) {
        doze(c);
        if (tasks->wait)
            tasks->wait(tasks->context);
    }
}

void gsf__crew_free(crew *c)
{
    if (!c)
        return;
    pthread_mutex_lock(&c->lock);
    c->dismissed = true;
    c->round++;
    pthread_cond_broadcast(&c->begun);
    pthread_mutex_unlock(&c->lock);
    for (int i = 0; i < c->helpers; i++)
        pthread_join(c->helper[i], NULL);
    pthread_cond_destroy(&c->begun);
    pthread_cond_destroy(&c->finished);
    pthread_mutex_destroy(&c->lock);
    free(c);
}

gsf_status gsf__share_out(int threads, const crew_tasks *tasks, gsf_error *error)
{
    crew *c = gsf__crew_create(min_int(threads, tasks->count));
    if (!c)
        return NO_MEMORY();
    gsf__crew_run(c, tasks);
    gsf__crew_free(c);
    return GSF_OK;
}
