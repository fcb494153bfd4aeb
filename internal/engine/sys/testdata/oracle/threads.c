#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t never = PTHREAD_COND_INITIALIZER;
pthread_rwlock_t table = PTHREAD_RWLOCK_INITIALIZER;
pthread_barrier_t barrier;
pthread_once_t once = PTHREAD_ONCE_INIT;
pthread_key_t key;
int total, serial, destroyed;

static struct timespec *soon(struct timespec *t) {
    clock_gettime(CLOCK_REALTIME, t);
    if ((t->tv_nsec += 10000000) >= 1000000000)
        t->tv_sec++, t->tv_nsec -= 1000000000;
    return t;
}

static void destroy(void *value) { __sync_fetch_and_add(&destroyed, (long)value); }
static void first(void) { puts("once"), pthread_key_create(&key, destroy); }

static void *worker(void *number) {
    pthread_once(&once, first);
    pthread_setspecific(key, number);
    for (int round = 0; round < 3; round++) {
        pthread_rwlock_wrlock(&table);
        total += (long)pthread_getspecific(key);
        pthread_rwlock_unlock(&table);
        if (pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD) {
            pthread_rwlock_rdlock(&table);
            printf("round %d: %d\n", serial++, total);
            pthread_rwlock_unlock(&table);
        }
        pthread_barrier_wait(&barrier);
    }
    return number;
}

static void *locked_out(void *unused) {
    struct timespec t;
    printf("%d ", pthread_mutex_timedlock(&mutex, soon(&t)));
    printf("%d ", pthread_rwlock_timedwrlock(&table, soon(&t)));
    printf("%d\n", pthread_rwlock_trywrlock(&table));
    return NULL;
}

static void unlock(void *what) { printf("clean up %s %d\n", (char *)what, pthread_mutex_unlock(&mutex)); }
static void note(void *what) { puts(what); }

static void *waiter(void *unused) {
    pthread_mutex_lock(&mutex);
    pthread_cleanup_push(note, "outer");
    pthread_cleanup_push(unlock, "inner");
    for (;;)
        pthread_cond_wait(&never, &mutex);
    pthread_cleanup_pop(0);
    pthread_cleanup_pop(0);
}

static void *spinner(void *unused) {
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
    while (*(volatile int *)&total)
        ;
    return NULL;
}

static void *stubborn(void *unused) {
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    usleep(20000);
    puts("slept");
    pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, NULL);
    for (;;)
        sleep(1);
}

static void cancel(void *(*run)(void *)) {
    pthread_t thread;
    void *result;
    pthread_create(&thread, NULL, run, NULL);
    usleep(5000);
    pthread_cancel(thread);
    pthread_join(thread, &result);
    printf("cancelled %d\n", result == PTHREAD_CANCELED);
}

static int c11(void *lock) {
    printf("%d\n", mtx_trylock(lock) == thrd_busy);
    thrd_exit(-5);
}

static void deadlines(void) {
    pthread_t thread;
    struct timespec t, before, after;
    sem_t empty;
    sem_init(&empty, 0, 0);
    clock_gettime(CLOCK_MONOTONIC, &before);
    if (sem_timedwait(&empty, soon(&t)))
        perror("sem_timedwait");
    pthread_mutex_lock(&mutex);
    printf("%d ", pthread_cond_timedwait(&never, &mutex, soon(&t)));
    printf("%d ", pthread_cond_timedwait(&never, &mutex, &(struct timespec){0, -1}));
    nanosleep(&(struct timespec){0, 5000000}, NULL);
    clock_gettime(CLOCK_MONOTONIC, &after);
    printf("%d\n", (after.tv_sec - before.tv_sec) * 1000000000 + after.tv_nsec - before.tv_nsec >= 25000000);
    pthread_rwlock_rdlock(&table);
    pthread_create(&thread, NULL, locked_out, NULL);
    pthread_join(thread, NULL);
    pthread_mutex_unlock(&mutex);
}

int main(void) {
    pthread_t threads[3];
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    printf("%d\n", pthread_attr_setdetachstate(&attributes, 9));
    pthread_barrier_init(&barrier, NULL, 3);
    for (long i = 0; i < 3; i++)
        pthread_create(&threads[i], &attributes, worker, (void *)(i + 1));
    for (int i = 0; i < 3; i++)
        pthread_join(threads[i], NULL);
    printf("destroyed %d\n", destroyed);
    deadlines();
    cancel(waiter);
    cancel(spinner);
    cancel(stubborn);

    mtx_t lock;
    thrd_t thread;
    int result;
    mtx_init(&lock, mtx_plain | mtx_recursive);
    mtx_lock(&lock);
    mtx_lock(&lock);
    thrd_create(&thread, c11, &lock);
    thrd_join(thread, &result);
    printf("%d\n", result);
}
