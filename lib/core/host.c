/* The floating-point environment and the stack of the calling thread. */
#define _GNU_SOURCE
#include "core/crew.h"

#include <stdint.h>

/* A job in quadruple precision on eight lanes takes about half of this. */
enum { ROOM_BYTES = 3 << 19 };

fenv_t gsf__hold_environment(void)
{
    fenv_t held;
    fegetenv(&held);
    fesetenv(FE_DFL_ENV);
    return held;
}

void gsf__restore_environment(const fenv_t *held)
{
    fesetenv(held);
}

typedef struct {
    uintptr_t low, high;
} stack_range;

/* Empty if the system will not say. */
static stack_range find_stack(void)
{
#if defined(__APPLE__)
    const uintptr_t high = (uintptr_t)pthread_get_stackaddr_np(pthread_self());
    return (stack_range){high - pthread_get_stacksize_np(pthread_self()), high};
#elif defined(__linux__)
    pthread_attr_t attributes;
    void *low = NULL;
    size_t size = 0;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &low, &size);
        pthread_attr_destroy(&attributes);
    }
    return (stack_range){(uintptr_t)low, (uintptr_t)low + size};
#else
    return (stack_range){0, 0};
#endif
}

/* A frame outside the thread's stack is on that of a coroutine, whose size is unknown. */
static bool has_room(void)
{
    static _Thread_local stack_range stack;
    if (stack.high == 0)
        stack = find_stack();
    const uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    return here > stack.low + ROOM_BYTES && here <= stack.high;
}

/* Between a caller and the thread that works for it. Only one of them runs at a time. */
typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    roomy_work *work;
    void (*request)(void *);
    void *work_context, *request_context;
    gsf_error *error;
    gsf_status status;
    bool done;
} bridge;

static _Thread_local bridge *to_caller;

/* Whatever the host's code does to the floating-point environment ends with it. */
static void call_host(void (*work)(void *), void *context)
{
    HOLD_ENVIRONMENT();
    work(context);
}

static void *work_for_caller(void *context)
{
    bridge *b = to_caller = context;
    b->status = b->work(b->work_context, b->error);
    pthread_mutex_lock(&b->lock);
    b->done = true;
    pthread_cond_signal(&b->changed);
    pthread_mutex_unlock(&b->lock);
    return NULL;
}

gsf_status gsf__with_room(roomy_work *work, void *context, gsf_error *error)
{
    if (to_caller || has_room())
        return work(context, error);
    bridge b = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, .work = work,
                .work_context = context, .error = error};
    pthread_t thread;
    CHECK(gsf__start_thread(&thread, work_for_caller, &b), GSF_OUT_OF_MEMORY,
          "this thread has too small a stack, and no other can be started");
    pthread_mutex_lock(&b.lock);
    while (!b.done) {
        if (b.request) {
            call_host(b.request, b.request_context);
            b.request = NULL;
            pthread_cond_signal(&b.changed);
        }
        pthread_cond_wait(&b.changed, &b.lock);
    }
    pthread_mutex_unlock(&b.lock);
    pthread_join(thread, NULL);
    pthread_cond_destroy(&b.changed);
    pthread_mutex_destroy(&b.lock);
    return b.status;
}

void gsf__on_caller(void (*work)(void *), void *context)
{
    bridge *b = to_caller;
    if (!b) {
        call_host(work, context);
        return;
    }
    pthread_mutex_lock(&b->lock);
    b->request = work;
    b->request_context = context;
    pthread_cond_signal(&b->changed);
    while (b->request)
        pthread_cond_wait(&b->changed, &b->lock);
    pthread_mutex_unlock(&b->lock);
}
