/* The waits that name their clock. Each built-in takes that as a further argument, which its header leaves out. */
#include <time.h>
#include <bits/threads.h>

int pthread_cond_timedwait(pthread_cond_t *, pthread_mutex_t *, const struct timespec *, clockid_t);
int pthread_mutex_timedlock(pthread_mutex_t *, const struct timespec *, clockid_t);
int pthread_rwlock_timedrdlock(pthread_rwlock_t *, const struct timespec *, clockid_t);
int pthread_rwlock_timedwrlock(pthread_rwlock_t *, const struct timespec *, clockid_t);
int pthread_timedjoin_np(pthread_t, void **, const struct timespec *, clockid_t);
int sem_timedwait(void *, const struct timespec *, clockid_t);

int pthread_cond_clockwait(pthread_cond_t *c, pthread_mutex_t *m, clockid_t clock, const struct timespec *t) { return pthread_cond_timedwait(c, m, t, clock); }
int pthread_mutex_clocklock(pthread_mutex_t *m, clockid_t clock, const struct timespec *t) { return pthread_mutex_timedlock(m, t, clock); }
int pthread_rwlock_clockrdlock(pthread_rwlock_t *l, clockid_t clock, const struct timespec *t) { return pthread_rwlock_timedrdlock(l, t, clock); }
int pthread_rwlock_clockwrlock(pthread_rwlock_t *l, clockid_t clock, const struct timespec *t) { return pthread_rwlock_timedwrlock(l, t, clock); }
int pthread_clockjoin_np(pthread_t thread, void **result, clockid_t clock, const struct timespec *t) { return pthread_timedjoin_np(thread, result, t, clock); }
int sem_clockwait(void *s, clockid_t clock, const struct timespec *t) { return sem_timedwait(s, t, clock); }
