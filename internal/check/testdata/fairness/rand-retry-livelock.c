// check: => termination=holds
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <assert.h>
#include <unistd.h>
#include <time.h>
void *draw(void *arg) {
    int first = rand() % 4, second;
    do second = rand() % 4; while (second == first);
    printf("%d and %d\n", first, second);
    return NULL;
}
int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, draw, NULL);
    pthread_join(t, NULL);
    return 0;
}
