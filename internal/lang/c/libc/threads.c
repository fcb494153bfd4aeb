/* C11's threads, on those of POSIX. */
#include <errno.h>
#include <pthread.h>
#include <threads.h>

#define MUTEX(m) ((pthread_mutex_t *)(m))
#define CONDITION(c) ((pthread_cond_t *)(c))

static int result(int error) {
    return error == 0 ? thrd_success : error == EBUSY ? thrd_busy : error == ETIMEDOUT ? thrd_timedout : thrd_error;
}

int thrd_create(thrd_t *thread, thrd_start_t run, void *argument) { return result(pthread_create(thread, NULL, (void *(*)(void *))run, argument)); }

int thrd_join(thrd_t thread, int *status) {
    void *value;
    int error = pthread_join(thread, status ? &value : NULL);
    if (status)
        *status = (long)value;
    return result(error);
}

int thrd_detach(thrd_t thread) { return result(pthread_detach(thread)); }
void thrd_exit(int status) { pthread_exit((void *)(long)status); }
thrd_t thrd_current(void) { return pthread_self(); }
int thrd_equal(thrd_t a, thrd_t b) { return a == b; }
int thrd_sleep(const struct timespec *span, struct timespec *left) { return nanosleep(span, left); }
void thrd_yield(void) { sched_yield(); }

int mtx_init(mtx_t *m, int kind) { return result(pthread_mutex_init(MUTEX(m), &(pthread_mutexattr_t){kind & mtx_recursive})); }
void mtx_destroy(mtx_t *m) { pthread_mutex_destroy(MUTEX(m)); }
int mtx_lock(mtx_t *m) { return result(pthread_mutex_lock(MUTEX(m))); }
int mtx_trylock(mtx_t *m) { return result(pthread_mutex_trylock(MUTEX(m))); }
int mtx_timedlock(mtx_t *m, const struct timespec *until) { return result(pthread_mutex_timedlock(MUTEX(m), until)); }
int mtx_unlock(mtx_t *m) { return result(pthread_mutex_unlock(MUTEX(m))); }

int cnd_init(cnd_t *c) { return result(pthread_cond_init(CONDITION(c), NULL)); }
void cnd_destroy(cnd_t *c) { pthread_cond_destroy(CONDITION(c)); }
int cnd_wait(cnd_t *c, mtx_t *m) { return result(pthread_cond_wait(CONDITION(c), MUTEX(m))); }
int cnd_timedwait(cnd_t *c, mtx_t *m, const struct timespec *until) { return result(pthread_cond_timedwait(CONDITION(c), MUTEX(m), until)); }
int cnd_signal(cnd_t *c) { return result(pthread_cond_signal(CONDITION(c))); }
int cnd_broadcast(cnd_t *c) { return result(pthread_cond_broadcast(CONDITION(c))); }

void call_once(once_flag *flag, void (*run)(void)) { pthread_once(&flag->__state, run); }
int tss_create(tss_t *key, tss_dtor_t destroy) { return result(pthread_key_create(key, destroy)); }
void tss_delete(tss_t key) { pthread_key_delete(key); }
int tss_set(tss_t key, void *value) { return result(pthread_setspecific(key, value)); }
void *tss_get(tss_t key) { return pthread_getspecific(key); }
