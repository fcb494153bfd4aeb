// check: => fault-free=violated
#include <pthread.h>
#include <molinete.h>

void *first(void *arg) {
    unpark(2);
    return NULL;
}

void *second(void *arg) { return NULL; }

int main(void) {
    pthread_t a, b;
    pthread_create(&a, NULL, first, NULL);
    pthread_create(&b, NULL, second, NULL);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
}
