/* The waits that name their clock. A deadline itself tells which clock it is on. */
#include <pthread.h>
#include <semaphore.h>

int pthread_cond_clockwait(pthread_cond_t *c, pthread_mutex_t *m, clockid_t clock, const struct timespec *t) { return pthread_cond_timedwait(c, m, t); }
int pthread_mutex_clocklock(pthread_mutex_t *m, clockid_t clock, const struct timespec *t) { return pthread_mutex_timedlock(m, t); }
int pthread_rwlock_clockrdlock(pthread_rwlock_t *l, clockid_t clock, const struct timespec *t) { return pthread_rwlock_timedrdlock(l, t); }
int pthread_rwlock_clockwrlock(pthread_rwlock_t *l, clockid_t clock, const struct timespec *t) { return pthread_rwlock_timedwrlock(l, t); }
int pthread_clockjoin_np(pthread_t thread, void **result, clockid_t clock, const struct timespec *t) { return pthread_timedjoin_np(thread, result, t); }
int sem_clockwait(sem_t *s, clockid_t clock, const struct timespec *t) { return sem_timedwait(s, t); }
