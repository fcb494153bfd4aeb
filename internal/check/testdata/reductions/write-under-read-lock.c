// A read lock does not protect a write.
// check: => race-free=violated outcomes(count)=1,2
// check: -D WRITE_LOCK=1 => race-free=holds outcomes(count)=2
#include <pthread.h>

#define WRITE_LOCK 0

pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
int count;

void *adder(void *arg) {
    if (WRITE_LOCK)
        pthread_rwlock_wrlock(&lock);
    else
        pthread_rwlock_rdlock(&lock);
    count++;
    pthread_rwlock_unlock(&lock);
    return NULL;
}

int main(void) {
    pthread_t t[2];
    for (int i = 0; i < 2; i++)
        pthread_create(&t[i], NULL, adder, NULL);
    for (int i = 0; i < 2; i++)
        pthread_join(t[i], NULL);
    return 0;
}
