/* The library inside another program: its floating-point environment, its stack, and its forks. */
#define _GNU_SOURCE
#include "chain.h"
#include "core/cores.h"
#include "shell.h"

#include <fenv.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static int results;

static void count_results(gsf_status status, const double *values, int count)
{
    (void)values, (void)count;
    results += status <= GSF_TOLERANCE_NOT_MET;
}

static void *run_everything(void *unused)
{
    static const double orbits[][4] = {{0, 12, 0, 1}, {0.5, 30, 0.01, 1}, {0.5, 30, 0, 0.9}};
    for (int i = -1; i < COUNT(orbits); i++)
        for (int link = 0; link < (i < 0 ? 1 : CHAIN_LINKS); link++)
            run_chain(&(chain_hooks){.inspect = count_results}, i < 0 ? NULL : orbits[i], link);
    return unused;
}

static void on_small_stack(void *(*run)(void *), void *context)
{
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    ck_assert_int_eq(pthread_attr_setstacksize(&attributes, 128 << 10), 0);
    ck_assert_int_eq(pthread_create(&thread, &attributes, run, context), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
}

START_TEST(every_call_runs_on_a_small_stack)
{
    on_small_stack(run_everything, NULL);
    ck_assert_int_gt(results, 100);
}
END_TEST

typedef struct {
    pthread_t caller;
    int calls, strangers;
} visits;

static int note_thread(const gsf_progress *progress, void *user)
{
    (void)progress;
    visits *v = user;
    v->calls++;
    v->strangers += !pthread_equal(pthread_self(), v->caller);
    return 0;
}

static void *compute_with_reports(void *user)
{
    ((visits *)user)->caller = pthread_self();
    gsf_options *options = test_options(1e-12);
    gsf_options_set_progress(options, note_thread, user, NULL);
    gsf_force *force;
    gsf_force_create(test_orbit(0.9, 10, 0, 1), options, &force, NULL);
    gsf_force_free(force);
    return NULL;
}

START_TEST(reports_still_come_on_the_calling_thread)
{
    visits v = {.calls = 0};
    on_small_stack(compute_with_reports, &v);
    ck_assert(v.calls > 0 && v.strangers == 0);
}
END_TEST

/* As with gfortran -ffpe-trap=invalid,zero,overflow. Where nothing can trap, no flag may be left.
 */
START_TEST(nothing_traps)
{
    const int watched = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
    feclearexcept(FE_ALL_EXCEPT);
#ifdef __GLIBC__
    feenableexcept(watched);
    const int enabled = fegetexcept();
#endif
    run_everything(NULL);
#ifdef __GLIBC__
    ck_assert_int_eq(fedisableexcept(watched), enabled);
#endif
    ck_assert_int_eq(fetestexcept(watched), 0);
    ck_assert_int_gt(results, 100);
}
END_TEST

static double threaded_redshift(void)
{
    gsf_options *options = test_options(1e-9);
    assert_ok(gsf_options_set_threads(options, 3, &error));
    return redshift_value(test_orbit(0.9, 6, 0, 1), options, GSF_REDSHIFT_DELTA_U).value;
}

START_TEST(the_rounding_mode_changes_nothing)
{
    const double nearest = threaded_redshift();
    fesetround(FE_UPWARD);
    const double upward = threaded_redshift();
    ck_assert_int_eq(fegetround(), FE_UPWARD);
    fesetround(FE_TONEAREST);
    ck_assert(upward == nearest);
}
END_TEST

static int round_upward(const gsf_progress *progress, void *user)
{
    (void)progress, (void)user;
    return fesetround(FE_UPWARD);
}

START_TEST(the_rounding_mode_of_a_callback_changes_nothing)
{
    gsf_options *options = test_options(1e-9);
    assert_ok(gsf_options_set_threads(options, 1, &error));
    assert_ok(gsf_options_set_progress(options, round_upward, NULL, &error));
    const double found =
        redshift_value(test_orbit(0.9, 6, 0, 1), options, GSF_REDSHIFT_DELTA_U).value;
    ck_assert_int_eq(fegetround(), FE_TONEAREST);
    ck_assert(found == threaded_redshift());
}
END_TEST

/* What /proc/self/cgroup says, the files of the groups, and the cores that they allow. */
static const struct {
    const char *membership, *files;
    long cores;
} quotas[] = {
    {"0::/", "echo 200000 100000 >cpu.max", 2},
    {"0::/a/b", "echo max 100000 >a/b/cpu.max; echo 250000 100000 >a/cpu.max", 3},
    {"0::/a/b", "echo 5000 100000 >a/b/cpu.max; echo 400000 100000 >a/cpu.max", 1},
    {"0::/a", "echo max 100000 >a/cpu.max", 0},
    {"5:cpuset:/\\n4:cpu,cpuacct:/outside/a\\n0::/",
     "echo 400000 >cpu/cpu.cfs_quota_us; echo 50000 >cpu/cpu.cfs_period_us", 8},
    {"4:cpu:/", "echo -1 >cpu/cpu.cfs_quota_us; echo 100000 >cpu/cpu.cfs_period_us", 0},
    {"4:cpuacct:/", "echo 1 >cpu/cpu.cfs_quota_us; echo 1 >cpu/cpu.cfs_period_us", 0},
    {"nonsense", "echo 1 0 >cpu.max", 0},
};

START_TEST(the_quota_of_a_container_is_read)
{
    char text[640];
    snprintf(text, sizeof text, "printf '%s\\n' >membership; mkdir -p top/a/b top/cpu; cd top; %s",
             quotas[_i].membership, quotas[_i].files);
    shell(0, text);
    snprintf(text, sizeof text, "%s", scratch_file("membership"));
    ck_assert_int_eq(gsf__cpu_quota(text, scratch_file("top")), quotas[_i].cores);
}
END_TEST

START_TEST(a_child_can_use_threads_after_its_parent_did)
{
    const double before = threaded_redshift();
    const pid_t child = fork();
    if (child == 0)
        _exit(threaded_redshift() != before);
    int status;
    ck_assert(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
}
END_TEST

SUITE(host)
{
    TCase *quick = quick_case(suite), *slow = slow_case(suite);
    tcase_add_test(slow, every_call_runs_on_a_small_stack);
    tcase_add_test(slow, reports_still_come_on_the_calling_thread);
    tcase_add_test(slow, nothing_traps);
    tcase_add_test(quick, the_rounding_mode_changes_nothing);
    tcase_add_test(quick, the_rounding_mode_of_a_callback_changes_nothing);
    tcase_add_loop_test(quick, the_quota_of_a_container_is_read, 0, COUNT(quotas));
    tcase_add_test(quick, a_child_can_use_threads_after_its_parent_did);
}
