// check: => deadlock-free=holds fault-free=holds
// check: -wake fifo => deadlock-free=holds fault-free=holds
// check: -D CLEANS=0 => deadlock-free=violated
#include <pthread.h>
#define CLEANS 1
pthread_mutex_t mutex;
pthread_cond_t never;
void unlock(void *unused) {
    if (CLEANS)
        pthread_mutex_unlock(&mutex);
}
void *waiter(void *unused) {
    pthread_mutex_lock(&mutex);
    pthread_cleanup_push(unlock, NULL);
    for (;;)
        pthread_cond_wait(&never, &mutex);
    pthread_cleanup_pop(1);
}
int main(void) {
    pthread_t threads[2];
    for (int i = 0; i < 2; i++)
        pthread_create(&threads[i], NULL, waiter, NULL);
    for (int i = 0; i < 2; i++)
        pthread_cancel(threads[i]);
    for (int i = 0; i < 2; i++)
        pthread_join(threads[i], NULL);
}
