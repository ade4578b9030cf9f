/* Allocation failure. The test program is linked with --wrap for malloc, calloc and free. */
#include "chain.h"
#include "overlap.h"

#include <stdatomic.h>
#include <stdlib.h>

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void real_free(void *memory) __asm__("__real_free");
void *wrapped_malloc(size_t size) __asm__("__wrap_malloc");
void *wrapped_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void wrapped_free(void *memory) __asm__("__wrap_free");

/* One use of one site fails. A site is a return address. */
enum { MAX_SITES = 512, MAX_LIVE = 4096 };
static struct {
    bool watching;
    atomic_flag lock;
    void *sites[MAX_SITES], *live[MAX_LIVE];
    int uses[MAX_SITES], site_count, live_count;
    int failing_site, failing_use, failures;
} heap = {.lock = ATOMIC_FLAG_INIT};

static void lock(void)
{
    while (atomic_flag_test_and_set(&heap.lock))
        continue;
}

static void *allocate(size_t count, size_t size, bool zeroed, void *site)
{
    if (!heap.watching)
        return zeroed ? real_calloc(count, size) : real_malloc(size);
    lock();
    int index = 0;
    while (index < heap.site_count && heap.sites[index] != site)
        index++;
    if (index == heap.site_count && index < MAX_SITES - 1)
        heap.sites[heap.site_count++] = site;
    const bool fail = heap.uses[index]++ == heap.failing_use && index == heap.failing_site;
    void *memory = fail ? NULL : (zeroed ? real_calloc(count, size) : real_malloc(size));
    heap.failures += fail;
    if (memory && heap.live_count < MAX_LIVE)
        heap.live[heap.live_count++] = memory;
    atomic_flag_clear(&heap.lock);
    return memory;
}

void *wrapped_malloc(size_t size)
{
    return allocate(1, size, false, __builtin_return_address(0));
}

void *wrapped_calloc(size_t count, size_t size)
{
    return allocate(count, size, true, __builtin_return_address(0));
}

void wrapped_free(void *memory)
{
    if (heap.watching) {
        lock();
        for (int i = 0; i < heap.live_count; i++)
            if (heap.live[i] == memory)
                heap.live[i] = heap.live[--heap.live_count];
        atomic_flag_clear(&heap.lock);
    }
    real_free(memory);
}

static int reports;

static void count_reports(gsf_status status, const double *results, int count)
{
    (void)results, (void)count;
    reports += status == GSF_OUT_OF_MEMORY;
}

/* The links that stand for the work of the arcs and of a model. */
enum { ARC_LINK = -2, MODEL_LINK = -1 };

static bool reported(gsf_status status)
{
    count_reports(status, NULL, 0);
    return status <= GSF_TOLERANCE_NOT_MET;
}

/* A model of one orbit is built. One of a box is loaded, and serves a wave. */
static void use_models(void)
{
    gsf_options *options;
    gsf_model *built = NULL, *loaded = NULL;
    gsf_inspiral *inspiral = NULL;
    gsf_waveform *waveform = NULL;
    const gsf_box box = {{0, 0}, {1e6, 1e6}, {0, 0}, {1, 1}, 0};
    const gsf_inspiral_plan plan = {0.5, 1001, 0.105, 1, 1e-5, .duration = 1};
    if (reported(gsf_options_create(&options, NULL)) &&
        reported(gsf_options_set_threads(options, 1, NULL)) &&
        reported(gsf_model_create(&box, 0.1, options, &built, NULL)) &&
        reported(gsf_model_load(SOURCE_DIRECTORY "/tests/data/model-1.model", &loaded, NULL)) &&
        reported(gsf_inspiral_solve(&plan, loaded, NULL, &inspiral, NULL)))
        reported(gsf_waveform_observe(inspiral, GSF_INSPIRAL_FIXED, 1, loaded, &(gsf_view){1, 0, 0},
                                      0, NULL, options, &waveform, NULL));
    gsf_waveform_free(waveform);
    gsf_inspiral_free(inspiral);
    gsf_model_free(loaded);
    gsf_model_free(built);
    gsf_options_free(options);
}

static void ignore_lmode(void *context, gsf_estimate by_arcs, gsf_estimate by_scan)
{
    (void)context, (void)by_arcs, (void)by_scan;
}

static void run_failing(const double *elements, int link, int site, int use)
{
    for (int i = 0; i < MAX_SITES; i++)
        heap.uses[i] = 0;
    heap.failing_site = site;
    heap.failing_use = use;
    heap.failures = reports = 0;
    heap.watching = true;
    if (link == MODEL_LINK)
        use_models();
    else if (link == ARC_LINK)
        reported(compare_methods(&(overlap){0, 100, 0.01, 0.99, 0, 0.1, 4, 5}, ignore_lmode, NULL,
                                 &error));
    else
        run_chain(&(chain_hooks){.inspect = count_reports}, elements, link);
    heap.watching = false;
    ck_assert_msg(heap.live_count == 0, "%d blocks leak after use %d of site %d fails",
                  heap.live_count, use, site);
    ck_assert_int_eq(reports, heap.failures);
}

/* Every site fails: at each of its uses, or at the middle and the last if it has many. */
START_TEST(every_failure_is_reported_and_leaks_nothing)
{
    static const double orbits[][4] = {{0, 12, 0, 1}, {0.5, 30, 0.01, 1}, {0.5, 30, 0, 0.9}};
    const double *elements = _i > 0 ? orbits[(_i - 1) / CHAIN_LINKS] : NULL;
    const int link = _i > 0 ? (_i - 1) % CHAIN_LINKS : _i;
    run_failing(elements, link, -1, 0);
    const int sites = heap.site_count, most = _i >= 0 && _i < CHAIN_LINKS ? 16 : 1;
    int uses[MAX_SITES], failures = 0;
    ck_assert_int_gt(sites, 8);
    for (int site = 0; site < sites; site++)
        uses[site] = heap.uses[site];
    for (int site = 0; site < sites; site++)
        for (int use = uses[site] - 1; use >= 0;
             use -= uses[site] <= most ? 1 : (uses[site] + 1) / 2) {
            run_failing(elements, link, site, use);
            failures += heap.failures;
        }
    ck_assert_int_ge(failures, sites);
}
END_TEST

SUITE(allocation)
{
    tcase_add_loop_test(quick_case(suite), every_failure_is_reported_and_leaks_nothing, MODEL_LINK,
                        1);
    TCase *slow = slow_case(suite);
    tcase_add_loop_test(slow, every_failure_is_reported_and_leaks_nothing, ARC_LINK, MODEL_LINK);
    tcase_add_loop_test(slow, every_failure_is_reported_and_leaks_nothing, 1, 1 + 3 * CHAIN_LINKS);
}
