// check: => assertions=violated
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
void *roll(void *unused) { return (void *)(long)(rand() % 6); }
int main(void) {
    pthread_t thread;
    void *result;
    pthread_create(&thread, NULL, roll, NULL);
    while (pthread_tryjoin_np(thread, &result))
        ;
    assert((long)result != 4);
}
