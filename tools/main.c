/* gsf-calc: the library on the command line. */
#define _POSIX_C_SOURCE 200809L
#include "commands.h"
#include "commands/model.h"
#include "sweep/sweep.h"
#include "watch.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* After an interruption, printing more rows than this would keep the user waiting. */
enum { ROWS_AFTER_INTERRUPTION = 1024 };

static void print(const arguments *args, record *result, gsf_status status)
{
    if (interrupted())
        record_truncate(result, ROWS_AFTER_INTERRUPTION);
    const bool compact = result->table && !args->given[FLAG_FORMAT] && isatty(STDOUT_FILENO);
    record_add_word(result, "status", gsf_status_name(status));
    record_print(result, compact ? FORMAT_TABLE : (format)args->integer[FLAG_FORMAT], interrupted);
}

static int calculate(const arguments *args, gsf_options *options)
{
    record result = {0};
    gsf_error error = {""};
    gsf_status status = calculator_for(args)->run(args, options, &result, &error);
    watch_clear();
    const bool cut_short = has_result(status) && output_ran_out_of_time();
    if (cut_short && status != GSF_OK)
        complain(0, "%s", error.message);
    if (cut_short) {
        status = GSF_TOLERANCE_NOT_MET;
        snprintf(error.message, sizeof error.message,
                 "the time budget of %s s ran out, so the output ends early",
                 args->number[FLAG_MAX_TIME]);
    }
    if (has_result(status) && !result.printed)
        print(args, &result, status);
    const bool unsaved = result.trouble.message[0];
    if (unsaved)
        complain(0, "%s", result.trouble.message);
    record_free(&result);
    if (interrupted())
        return complain(EXIT_INTERRUPTED, "interrupted%s",
                        has_result(status) ? "; this is the best result so far" : "");
    const int code = status == GSF_OK ? 0 : complain(exit_status(status), "%s", error.message);
    return unsaved ? EXIT_FAILED : code;
}

static int run(const arguments *args)
{
    gsf_options *options;
    gsf_error error;
    const gsf_status made = make_options(args, &options, &error);
    int status;
    if (made == GSF_OK) {
        catch_signals();
        watch_start(args, options);
        if (args->command == COMMAND_SWEEP)
            status = sweep(args, options);
        else if (args->command == COMMAND_MODEL)
            status = run_model(args, options);
        else
            status = calculate(args, options);
    } else {
        status = complain(exit_status(made), "%s", error.message);
    }
    gsf_options_free(options);
    return status;
}

int main(int count, char **words)
{
    arguments args;
    int status = parse_arguments(count, words, &args);
    if (status == PROCEED)
        status = run(&args);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != EXIT_INTERRUPTED)
        status = complain(EXIT_FAILED, "cannot write the result: %s", strerror(errno));
    die_if_interrupted();
    return status;
}
