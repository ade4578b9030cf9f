/* How many cores this process can keep busy. */
#ifndef GSF_CORES_H
#define GSF_CORES_H

/* Those on which the calling thread may run, or fewer under a CPU quota. */
long gsf__usable_cores(void);

/*
 * The tightest CPU quota of Linux's control groups, in whole cores, or 0 if there is none.
 * `membership` is /proc/self/cgroup and `mount` is /sys/fs/cgroup.
 */
long gsf__cpu_quota(const char *membership, const char *mount);

#endif
