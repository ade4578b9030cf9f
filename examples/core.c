/* Options, statuses and messages. */
#include <gsf/core.h>
#include <stdio.h>

int main(void)
{
    gsf_error error;
    gsf_options *options;
    if (gsf_options_create(&options, &error) != GSF_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    printf("libgsf %s, %s quadruple precision\n", gsf_version(),
           gsf_has_quad() ? "with" : "without");

    /* A refused value leaves the options as they were, and the message names the cause. */
    const gsf_status status = gsf_options_set_lmax(options, 100000, &error);
    printf("%s: %s\n", gsf_status_name(status), error.message);
    gsf_options_free(options);
    return 0;
}
