// Attributes, the clocks of deadlines, futexes, and what the calls on locks return at their edges.
#define _GNU_SOURCE
#include <errno.h>
#include <limits.h>
#include <linux/futex.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define CODE(call) printf("%s: %s\n", #call, strerror(call))
#define CALL(call) (errno = 0, result = (call), printf("%s: %ld, %s\n", #call, result, strerror(errno)))
long result;
pthread_rwlock_t rw;
pthread_once_t once = PTHREAD_ONCE_INIT;
sem_t started;
int word;

void *writer(void *arg) { pthread_rwlock_wrlock(&rw); puts("writer"); pthread_rwlock_unlock(&rw); return NULL; }
void *reader(void *arg) { pthread_rwlock_rdlock(&rw); puts("late reader"); pthread_rwlock_unlock(&rw); return NULL; }
void slow(void) { sem_post(&started); pause(); }
void quick(void) { puts("the function runs again"); }
void *first(void *arg) { pthread_once(&once, slow); return NULL; }
void *sleeper(void *arg) { return (void *)syscall(SYS_futex, &word, FUTEX_WAIT_PRIVATE, 0, NULL, NULL, 0); }

void *describe(void *arg) {
    volatile char large[9 << 20];
    pthread_attr_t a;
    size_t size;
    int detached;
    large[0] = 1;
    pthread_getattr_np(pthread_self(), &a);
    pthread_attr_getstacksize(&a, &size);
    pthread_attr_getdetachstate(&a, &detached);
    printf("stack %zu, detached %d\n", size, detached);
    sem_post(&started);
    return NULL;
}

struct timespec in(clockid_t clock, long milliseconds) {
    struct timespec t;
    clock_gettime(clock, &t);
    long total = t.tv_nsec + milliseconds * 1000000;
    return (struct timespec){t.tv_sec + total / 1000000000, total % 1000000000};
}

int passed(clockid_t clock, struct timespec t) {
    struct timespec now = in(clock, 0);
    return now.tv_sec > t.tv_sec || now.tv_sec == t.tv_sec && now.tv_nsec >= t.tv_nsec;
}

void attributes(void) {
    pthread_t t;
    pthread_attr_t a;
    pthread_mutexattr_t m;
    int shared, kind;
    pthread_attr_init(&a);
    pthread_attr_setstacksize(&a, 16 << 20);
    pthread_attr_setdetachstate(&a, PTHREAD_CREATE_DETACHED);
    pthread_create(&t, &a, describe, NULL);
    sem_wait(&started);
    pthread_mutexattr_init(&m);
    CODE(pthread_mutexattr_setpshared(&m, 7));
    pthread_mutexattr_setpshared(&m, PTHREAD_PROCESS_SHARED);
    pthread_mutexattr_settype(&m, PTHREAD_MUTEX_ERRORCHECK);
    pthread_mutexattr_getpshared(&m, &shared);
    pthread_mutexattr_gettype(&m, &kind);
    printf("shared %d, kind %d\n", shared, kind);
    pthread_mutex_t checked;
    pthread_cond_t c = PTHREAD_COND_INITIALIZER;
    pthread_mutex_init(&checked, &m);
    CODE(pthread_cond_wait(&c, &checked));
}

void deadlines(void) {
    pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
    pthread_cond_t real = PTHREAD_COND_INITIALIZER, monotonic;
    pthread_condattr_t a;
    pthread_condattr_init(&a);
    pthread_condattr_setclock(&a, CLOCK_MONOTONIC);
    pthread_cond_init(&monotonic, &a);
    pthread_mutex_lock(&m);
    struct timespec far = in(CLOCK_MONOTONIC, 60000), near = in(CLOCK_MONOTONIC, 20), bad = {0, 1000000000};
    CODE(pthread_cond_timedwait(&real, &m, &far));
    CALL(sem_timedwait(&started, &far));
    printf("on the wrong clock it waited: %d\n", passed(CLOCK_MONOTONIC, far));
    CODE(pthread_cond_timedwait(&monotonic, &m, &near));
    printf("on its own it waited: %d\n", passed(CLOCK_MONOTONIC, near));
    near = in(CLOCK_MONOTONIC, 20);
    CALL(sem_clockwait(&started, CLOCK_MONOTONIC, &near));
    printf("on the one named it waited: %d\n", passed(CLOCK_MONOTONIC, near));
    sem_t full;
    sem_init(&full, 0, INT_MAX);
    CALL(sem_post(&full));
    CALL(sem_timedwait(&full, &bad));
    CODE(pthread_rwlock_timedrdlock(&rw, &bad));
    clock_t before = clock();
    usleep(300000);
    printf("sleeping took processor time: %d\n", clock() - before > CLOCKS_PER_SEC / 5);
}

void writers_first(void) {
    pthread_t w, r;
    pthread_rwlockattr_t a;
    pthread_rwlockattr_init(&a);
    pthread_rwlockattr_setkind_np(&a, PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);
    pthread_rwlock_init(&rw, &a);
    pthread_rwlock_rdlock(&rw);
    pthread_create(&w, NULL, writer, NULL);
    usleep(500000);
    pthread_create(&r, NULL, reader, NULL);
    usleep(50000);
    pthread_rwlock_unlock(&rw);
    pthread_join(w, NULL);
    pthread_join(r, NULL);
}

void futexes(void) {
    pthread_t t[3];
    CALL(syscall(SYS_futex, &word, FUTEX_WAIT, 7, NULL, NULL, 0));
    CALL(syscall(SYS_futex, &word, FUTEX_WAIT, 0, &(struct timespec){0, 1000}, NULL, 0));
    CALL(syscall(SYS_futex, &word, FUTEX_WAKE, 1));
    for (int i = 0; i < 3; i++)
        pthread_create(&t[i], NULL, sleeper, NULL);
    int woken = 0, most = 0;
    while (woken < 3) {
        usleep(10000);
        int now = syscall(SYS_futex, &word, FUTEX_WAKE_PRIVATE, 2, NULL, NULL, 0);
        woken += now, most = now > most ? now : most;
    }
    for (int i = 0; i < 3; i++)
        pthread_join(t[i], NULL);
    printf("woke %d, and too many at once: %d\n", woken, most > 2);
}

int main(void) {
    pthread_t t;
    sem_init(&started, 0, 0);
    attributes();
    deadlines();
    writers_first();
    futexes();
    pthread_create(&t, NULL, first, NULL);
    sem_wait(&started);
    pthread_cancel(t);
    pthread_join(t, NULL);
    pthread_once(&once, quick);
}
