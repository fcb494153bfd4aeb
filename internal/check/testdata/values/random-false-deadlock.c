// check: => deadlock-free=holds
#include <pthread.h>
#include <stdlib.h>

void *sensor(void *arg) {
    int *reading = arg;
    for (;;)
        *reading = rand();
}

int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, sensor, malloc(sizeof(int)));
    pthread_join(t, NULL);
}
