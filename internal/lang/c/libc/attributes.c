/* Attributes and scheduling. Policies, affinity and the place of a stack are accepted and ignored. */
#include <errno.h>
#include <pthread.h>

int get_nprocs(void);
int gettid(void);
void set_priority(int);
long __stack_size(pthread_t);

static int set(int *field, int value, int most) { return value < 0 || value > most ? EINVAL : (*field = value, 0); }
static int set_half(short *field, int value, int most) { return value < 0 || value > most ? EINVAL : (*field = value, 0); }

int pthread_attr_init(pthread_attr_t *a) { return *a = (pthread_attr_t){.__stack = 8 << 20, .__guard = 4096}, 0; }
int pthread_attr_destroy(pthread_attr_t *a) { return 0; }
int pthread_attr_setdetachstate(pthread_attr_t *a, int state) { return set(&a->__detached, state, 1); }
int pthread_attr_getdetachstate(const pthread_attr_t *a, int *to) { return *to = a->__detached, 0; }
int pthread_attr_setscope(pthread_attr_t *a, int scope) { return scope == PTHREAD_SCOPE_PROCESS ? ENOTSUP : set(&a->__scope, scope, 0); }
int pthread_attr_getscope(const pthread_attr_t *a, int *to) { return *to = a->__scope, 0; }
int pthread_attr_setstacksize(pthread_attr_t *a, size_t size) { return size < PTHREAD_STACK_MIN ? EINVAL : (a->__stack = size, 0); }
int pthread_attr_getstacksize(const pthread_attr_t *a, size_t *to) { return *to = a->__stack, 0; }
int pthread_attr_setguardsize(pthread_attr_t *a, size_t size) { return a->__guard = size, 0; }
int pthread_attr_getguardsize(const pthread_attr_t *a, size_t *to) { return *to = a->__guard, 0; }
int pthread_attr_setinheritsched(pthread_attr_t *a, int way) { return set(&a->__explicit, way, 1); }
int pthread_attr_getinheritsched(const pthread_attr_t *a, int *to) { return *to = a->__explicit, 0; }
int pthread_attr_setschedpolicy(pthread_attr_t *a, int policy) { return set(&a->__policy, policy, SCHED_RR); }
int pthread_attr_getschedpolicy(const pthread_attr_t *a, int *to) { return *to = a->__policy, 0; }
int pthread_attr_setschedparam(pthread_attr_t *a, const struct sched_param *p) { return set(&a->__priority, p->sched_priority, 99); }
int pthread_attr_getschedparam(const pthread_attr_t *a, struct sched_param *to) { return to->sched_priority = a->__priority, 0; }
int pthread_attr_setaffinity_np(pthread_attr_t *a, size_t size, const cpu_set_t *cpus) { return 0; }

int pthread_mutexattr_init(pthread_mutexattr_t *a) { return *(int *)a = 0; }
int pthread_mutexattr_destroy(pthread_mutexattr_t *a) { return 0; }
int pthread_mutexattr_settype(pthread_mutexattr_t *a, int kind) { return set_half(&a->__kind, kind, PTHREAD_MUTEX_ERRORCHECK); }
int pthread_mutexattr_gettype(const pthread_mutexattr_t *a, int *to) { return *to = a->__kind, 0; }
int pthread_mutexattr_setpshared(pthread_mutexattr_t *a, int shared) { return set_half(&a->__shared, shared, 1); }
int pthread_mutexattr_getpshared(const pthread_mutexattr_t *a, int *to) { return *to = a->__shared, 0; }
int pthread_mutexattr_setprotocol(pthread_mutexattr_t *a, int protocol) { return protocol == PTHREAD_PRIO_NONE ? 0 : ENOTSUP; }
int pthread_mutexattr_getprotocol(const pthread_mutexattr_t *a, int *to) { return *to = PTHREAD_PRIO_NONE; }
int pthread_condattr_init(pthread_condattr_t *a) { return *(int *)a = 0; }
int pthread_condattr_getclock(const pthread_condattr_t *a, clockid_t *to) { return *to = a->__clock, 0; }
int pthread_condattr_destroy(pthread_condattr_t *a) { return 0; }
int pthread_condattr_setpshared(pthread_condattr_t *a, int shared) { return set_half(&a->__shared, shared, 1); }
int pthread_condattr_getpshared(const pthread_condattr_t *a, int *to) { return *to = a->__shared, 0; }
int pthread_condattr_setclock(pthread_condattr_t *a, clockid_t clock) { return set_half(&a->__clock, clock, CLOCK_MONOTONIC); }
int pthread_rwlockattr_init(pthread_rwlockattr_t *a) { return *(int *)a = 0; }
int pthread_rwlockattr_destroy(pthread_rwlockattr_t *a) { return 0; }
int pthread_rwlockattr_setpshared(pthread_rwlockattr_t *a, int shared) { return set_half(&a->__shared, shared, 1); }
int pthread_rwlockattr_getpshared(const pthread_rwlockattr_t *a, int *to) { return *to = a->__shared, 0; }
int pthread_rwlockattr_setkind_np(pthread_rwlockattr_t *a, int kind) { return set_half(&a->__kind, kind, PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP); }
int pthread_rwlockattr_getkind_np(const pthread_rwlockattr_t *a, int *to) { return *to = a->__kind, 0; }
int pthread_barrierattr_init(pthread_barrierattr_t *a) { return *(int *)a = 0; }
int pthread_barrierattr_destroy(pthread_barrierattr_t *a) { return 0; }
int pthread_barrierattr_setpshared(pthread_barrierattr_t *a, int shared) { return set_half(&a->__shared, shared, 1); }
int pthread_barrierattr_getpshared(const pthread_barrierattr_t *a, int *to) { return *to = a->__shared, 0; }

/* The memory is remembered, and not used. */
int pthread_attr_setstack(pthread_attr_t *a, void *base, size_t size) { return a->__base = base, pthread_attr_setstacksize(a, size); }
int pthread_attr_getstack(const pthread_attr_t *a, void **base, size_t *size) { return *base = a->__base, pthread_attr_getstacksize(a, size); }

int pthread_equal(pthread_t a, pthread_t b) { return a == b; }
int pthread_yield(void) { return sched_yield(); }
int pthread_setconcurrency(int level) { return 0; }
int pthread_getconcurrency(void) { return 0; }
int pthread_getcpuclockid(pthread_t thread, clockid_t *to) { return *to = CLOCK_THREAD_CPUTIME_ID, 0; }

int pthread_getattr_np(pthread_t thread, pthread_attr_t *to) {
    long size = __stack_size(thread); /* negated if the thread is detached */
    *to = (pthread_attr_t){.__detached = size < 0, .__stack = size < 0 ? -size : size, .__guard = 4096};
    return 0;
}

int pthread_setschedparam(pthread_t thread, int policy, const struct sched_param *p) {
    if (thread == pthread_self())
        set_priority(p->sched_priority);
    return 0;
}

int pthread_getschedparam(pthread_t thread, int *policy, struct sched_param *to) { return *policy = to->sched_priority = 0; }
int sched_setscheduler(pid_t process, int policy, const struct sched_param *p) { return 0; }
int pthread_setschedprio(pthread_t thread, int priority) { return pthread_setschedparam(thread, SCHED_FIFO, &(struct sched_param){priority}); }
int sched_setparam(pid_t process, const struct sched_param *p) { return 0; }
int sched_getparam(pid_t process, struct sched_param *to) { return to->sched_priority = 0; }
int sched_rr_get_interval(pid_t process, struct timespec *to) { return *to = (struct timespec){0, 100000000}, 0; }
int sched_getscheduler(pid_t process) { return SCHED_OTHER; }
int sched_get_priority_min(int policy) { return policy == SCHED_OTHER ? 0 : 1; }
int sched_get_priority_max(int policy) { return policy == SCHED_OTHER ? 0 : 99; }

int sched_getcpu(void) { return gettid() % get_nprocs(); }
int sched_setaffinity(pid_t process, size_t size, const cpu_set_t *cpus) { return 0; }
int sched_getaffinity(pid_t process, size_t size, cpu_set_t *to) { return to->__cpus = get_nprocs() < 64 ? (1UL << get_nprocs()) - 1 : -1, 0; }
int pthread_setaffinity_np(pthread_t thread, size_t size, const cpu_set_t *cpus) { return 0; }
int pthread_getaffinity_np(pthread_t thread, size_t size, cpu_set_t *to) { return sched_getaffinity(0, size, to); }

int __count_cpus(const cpu_set_t *cpus) {
    int count = 0;
    for (unsigned long rest = cpus->__cpus; rest; rest &= rest - 1)
        count++;
    return count;
}
