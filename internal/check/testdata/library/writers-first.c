// check: -D KIND=PTHREAD_RWLOCK_PREFER_READER_NP => deadlock-free=holds
// check: -D KIND=PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP => deadlock-free=violated
// A lock that prefers writers keeps out even a reader that is inside already.
#define _GNU_SOURCE
#include <pthread.h>

pthread_rwlock_t lock;

void *writer(void *arg) {
    pthread_rwlock_wrlock(&lock);
    pthread_rwlock_unlock(&lock);
    return NULL;
}

int main(void) {
    pthread_t t;
    pthread_rwlockattr_t a;
    pthread_rwlockattr_init(&a);
    pthread_rwlockattr_setkind_np(&a, KIND);
    pthread_rwlock_init(&lock, &a);
    pthread_create(&t, NULL, writer, NULL);
    pthread_rwlock_rdlock(&lock), pthread_rwlock_rdlock(&lock);
    pthread_rwlock_unlock(&lock), pthread_rwlock_unlock(&lock);
    pthread_join(t, NULL);
}
