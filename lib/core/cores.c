/* Counts cores, by the affinity of the thread and the quota of its container. */
#define _GNU_SOURCE
#include "core/cores.h"

#include "core/support.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

enum { PATH_SIZE = 1024 };

/* Where 0 is no limit. */
static long tighter(long u, long v)
{
    return u && (!v || u < v) ? u : v;
}

/* The first line of a file of a group, or "". */
static void read_setting(const char *directory, const char *name, char line[64])
{
    char path[PATH_SIZE + 32];
    snprintf(path, sizeof path, "%s/%s", directory, name);
    FILE *file = fopen(path, "re");
    if (!file || !fgets(line, 64, file))
        *line = '\0';
    if (file)
        fclose(file);
}

/* A group may run for `quota` microseconds in each `period`. No limit is "max" or -1. */
static long quota_of_group(const char *directory, bool version_2)
{
    char line[64], *rest;
    read_setting(directory, version_2 ? "cpu.max" : "cpu.cfs_quota_us", line);
    const long quota = strtol(line, &rest, 10);
    if (quota <= 0)
        return 0;
    if (!version_2)
        read_setting(directory, "cpu.cfs_period_us", line);
    const long period = strtol(version_2 ? rest : line, NULL, 10);
    return period > 0 ? 1 + (quota - 1) / period : 0;
}

/* Every group above counts too. A container may see its own group as the top one. */
static long quota_on_path(const char *mount, const char *group, bool version_2)
{
    char directory[PATH_SIZE];
    const int top = snprintf(directory, PATH_SIZE, "%s%s", mount, version_2 ? "" : "/cpu");
    if (top >= PATH_SIZE)
        return 0;
    snprintf(directory + top, (size_t)(PATH_SIZE - top), "%s", group);
    long cores = quota_of_group(directory, version_2);
    for (char *slash; (slash = strrchr(directory + top, '/'));) {
        *slash = '\0';
        cores = tighter(cores, quota_of_group(directory, version_2));
    }
    return cores;
}

long gsf__cpu_quota(const char *membership, const char *mount)
{
    FILE *file = fopen(membership, "re");
    long cores = 0;
    /* A line is "0::/group" in version 2, and such as "4:cpu,cpuacct:/group" in version 1. */
    for (char line[PATH_SIZE]; file && fgets(line, sizeof line, file);) {
        char *controllers = strchr(line, ':');
        char *group = controllers ? strchr(controllers + 1, ':') : NULL;
        if (!group)
            continue;
        const bool version_2 = group == controllers + 1;
        *controllers = *group++ = ',';
        group[strcspn(group, "\n")] = '\0';
        const char *cpu = strstr(controllers, ",cpu,");
        if (version_2 || (cpu && cpu < group))
            cores = tighter(cores, quota_on_path(mount, group, version_2));
    }
    if (file)
        fclose(file);
    return cores;
}

/* Reading the quota takes as long as a short job, so it is done at most once a second. */
static long recent_quota(void)
{
    static atomic_long quota, read_at = -1;
    const long now = (long)gsf__seconds_now();
    if (read_at != now) {
        quota = gsf__cpu_quota("/proc/self/cgroup", "/sys/fs/cgroup");
        read_at = now;
    }
    return quota;
}

static long cores_by_affinity(void)
{
#ifdef CPU_COUNT
    cpu_set_t set;
    if (sched_getaffinity(0, sizeof set, &set) == 0)
        return CPU_COUNT(&set);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

long gsf__usable_cores(void)
{
    return tighter(cores_by_affinity(), recent_quota());
}
