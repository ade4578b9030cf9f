/* Chooses the kernels, once: their memory is laid out by their number of lanes. */
#include "core/kernels.h"

#include <pthread.h>
#include <stdio.h>

static const char *const names[KERNEL_SETS] = {"baseline", "avx2", "avx512"};

/* Constant once choose() has run. */
static struct {
    kernel_set set;
    char available[32];
    char unknown[40]; /* What GSF_KERNELS holds, if that is not among them. */
} choice;

static bool is_available(kernel_set set)
{
#ifdef GSF_HAVE_AVX2
    __builtin_cpu_init();
    if (set == KERNELS_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#endif
#ifdef GSF_HAVE_AVX512
    if (set == KERNELS_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
#endif
    return set == KERNELS_BASELINE;
}

static void choose(void)
{
    const char *wanted = getenv("GSF_KERNELS");
    bool found = false;
    for (kernel_set set = KERNELS_BASELINE; set < KERNEL_SETS; set++) {
        if (!is_available(set))
            continue;
        const size_t used = strlen(choice.available);
        snprintf(choice.available + used, sizeof choice.available - used, "%s%s", used ? " " : "",
                 names[set]);
        if (!found)
            choice.set = set;
        found |= wanted && strcmp(wanted, names[set]) == 0;
    }
    if (wanted && !found)
        snprintf(choice.unknown, sizeof choice.unknown, "%s", wanted);
}

static void choose_once(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, choose);
}

kernel_set gsf__kernel_set(void)
{
    choose_once();
    return choice.set;
}

gsf_status gsf__check_kernels(gsf_error *error)
{
    choose_once();
    REQUIRE(!choice.unknown[0], "GSF_KERNELS is '%s', but the kernels that can run here are: %s",
            choice.unknown, choice.available);
    return GSF_OK;
}

const char *gsf_kernels(void)
{
    return gsf__check_kernels(NULL) == GSF_OK ? names[choice.set] : "none";
}

const char *gsf_kernels_available(void)
{
    choose_once();
    return choice.available;
}
