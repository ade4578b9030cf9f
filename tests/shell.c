/* Runs commands for the tests. BUILD_DIRECTORY and SOURCE_DIRECTORY come from the Makefile. */
#define _POSIX_C_SOURCE 200809L
#include "shell.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

char output[1 << 17];
static char scratch[512];

static int run(const char *script)
{
    /* Tests that run in the background would hand on an ignored SIGINT. */
    signal(SIGINT, SIG_DFL);
    FILE *pipe = popen(script, "r"); // NOLINT(cert-env33-c): running commands is the point.
    ck_assert_ptr_nonnull(pipe);
    output[fread(output, 1, sizeof output - 1, pipe)] = '\0';
    const int status = pclose(pipe);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static void remove_scratch(void *unused)
{
    char script[1024];
    snprintf(script, sizeof script, "rm -r '%s'", scratch);
    run(script);
    scratch[0] = '\0';
    (void)unused;
}

void shell(int expected, const char *command)
{
    if (!*scratch) {
        snprintf(scratch, sizeof scratch, "%s/tests/scratch.XXXXXX", BUILD_DIRECTORY);
        ck_assert_ptr_nonnull(mkdtemp(scratch));
        free_after_test(NULL, remove_scratch);
    }
    char script[4096];
    snprintf(script, sizeof script,
             "exec 2>&1; cd '%s'; PATH='%s:%s/examples':$PATH SOURCE='%s'; %s", scratch,
             BUILD_DIRECTORY, BUILD_DIRECTORY, SOURCE_DIRECTORY, command);
    const int status = run(script);
    ck_assert_msg(status == expected, "'%.900s' ended with %d, not %d:\n%.2000s", command, status,
                  expected, output);
}

void interrupt(int signal_number, const char *condition, const char *command)
{
    char script[1024];
    snprintf(script, sizeof script,
             "(until %s || ! kill -0 $$; do sleep 0.02; done; kill -%d $$) & exec %s", condition,
             signal_number, command);
    shell(-signal_number, script);
}

const char *scratch_file(const char *name)
{
    static char path[sizeof scratch + 64];
    if (!*scratch)
        shell(0, ":");
    snprintf(path, sizeof path, "%s/%s", scratch, name);
    return path;
}

void assert_output(const char *part)
{
    ck_assert_msg(strstr(output, part), "no '%s' in:\n%.2000s", part, output);
}

double number_after(const char *before)
{
    assert_output(before);
    return strtod(strstr(output, before) + strlen(before), NULL);
}
