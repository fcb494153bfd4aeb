// check: => assertions=violated race-free=violated
// check: -D RESET=memset(&lock,0,sizeof(lock)) => assertions=violated
// A lock that is set up again while it is held protects nothing.
#include <assert.h>
#include <pthread.h>
#include <string.h>
#define RESET pthread_rwlock_init(&lock, NULL)
pthread_rwlock_t lock;
int count;
void *worker(void *arg) {
    if (arg) RESET;
    pthread_rwlock_wrlock(&lock);
    count++;
    pthread_rwlock_unlock(&lock);
    return NULL;
}
int main(void) {
    pthread_t a, b;
    pthread_create(&a, NULL, worker, NULL);
    pthread_create(&b, NULL, worker, &b);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
    assert(count == 2);
}
