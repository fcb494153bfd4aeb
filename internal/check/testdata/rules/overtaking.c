// check: -D KIND=0 => rule(1)=holds rule(2)=holds
// check: -D KIND=1 => rule(1)=violated rule(2)=violated
// check: -D KIND=2 -wake any => rule(1)=violated rule(2)=violated
// check: -D KIND=2 -wake fifo -D WAITERS=1 => rule(1)=holds rule(2)=holds rule(3)=holds
// check: -D KIND=2 -D WAITERS=0 => rule(3)=violated
// Peterson's lock, a test-and-set lock and a mutex: which of them lets a newcomer pass a waiter?
#include <pthread.h>

// rule: acquire never overtakes acquire
// rule: whoever enters acquire gets to work
#ifdef WAITERS
// rule: always blocked(acquire) <= WAITERS
#endif

volatile int wants[2], yields, word;
pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

void acquire(int me) {
#if KIND == 0
    wants[me] = 1;
    yields = me;
    while (wants[1 - me] && yields == me) ;
#elif KIND == 1
    while (__sync_lock_test_and_set(&word, 1)) ;
#else
    pthread_mutex_lock(&mutex);
#endif
}

void release(int me) {
#if KIND == 0
    wants[me] = 0;
#elif KIND == 1
    __sync_lock_release(&word);
#else
    pthread_mutex_unlock(&mutex);
#endif
}

void work(void) {}

void *worker(void *arg) {
    for (;;) {
        acquire((long)arg);
        work();
        release((long)arg);
    }
}

int main(void) {
    pthread_t t[2];
    for (long i = 0; i < 2; i++) pthread_create(&t[i], NULL, worker, (void *)i);
    pthread_join(t[0], NULL);
}
