// check: => fault-free=violated outcomes(count)=0,1,2
#include <pthread.h>

pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
int count;

void *worker(void *arg) {
    pthread_mutex_lock(&m);
    count++;
    pthread_mutex_unlock(&m);
    return NULL;
}

void *loader(void *arg) { return "failed"; }

int main(void) {
    pthread_t l, a, b;
    void *error;
    pthread_create(&l, NULL, loader, NULL);
    pthread_create(&a, NULL, worker, NULL);
    pthread_create(&b, NULL, worker, NULL);
    pthread_join(l, &error);
    if (error) {
        pthread_mutex_destroy(&m);
        return 1;
    }
    pthread_join(a, NULL);
    pthread_join(b, NULL);
}
