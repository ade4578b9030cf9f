/* Notes a signal, and passes it on when the work is in order. */
#define _POSIX_C_SOURCE 200809L
#include "signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

static atomic_int caught;

static void note(int signal_number)
{
    caught = signal_number;
}

void catch_signals(void)
{
    static const int numbers[] = {SIGINT, SIGTERM};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction inherited;
        if (sigaction(numbers[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            sigaction(numbers[i], &(struct sigaction){.sa_handler = note}, NULL);
    }
}

bool interrupted(void)
{
    return caught != 0;
}

void die_if_interrupted(void)
{
    if (!interrupted())
        return;
    signal(caught, SIG_DFL);
    raise(caught);
}
