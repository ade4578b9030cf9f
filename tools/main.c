/* gsf-calc: the library on the command line. */
#include "commands.h"
#include "sweep/sweep.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static int calculate(const arguments *args, const gsf_options *options, watch *w)
{
    record result = {0};
    gsf_error error;
    const gsf_status status = calculator_for(args)->run(args, options, &result, &error);
    watch_clear(w);
    if (has_result(status)) {
        text out = {0};
        record_add_word(&result, "status", gsf_status_name(status));
        record_format(&result, (format)args->integer[FLAG_FORMAT], &out);
        fputs(out.data, stdout);
        text_free(&out);
    }
    record_free(&result);
    if (status == GSF_OK)
        return 0;
    return complain(exit_status(status), "%s",
                    status == GSF_CANCELLED ? "interrupted" : error.message);
}

static int run(const arguments *args)
{
    gsf_options *options;
    gsf_error error;
    const gsf_status made = make_options(args, &options, &error);
    int status;
    if (made == GSF_OK) {
        watch w;
        watch_start(&w, args, options);
        status = args->command == COMMAND_SWEEP ? sweep(args, options, &w)
                                                : calculate(args, options, &w);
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
    if (fflush(stdout) != 0 || ferror(stdout))
        return complain(EXIT_FAILED, "cannot write the result: %s", strerror(errno));
    return status;
}
