// name the compound literal and its line.
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <assert.h>
#include <unistd.h>
#include <time.h>
struct job { int id; };
void *show(void *arg) { printf("%d\n", ((struct job *)arg)->id); return NULL; }
int main(void) {
    pthread_t t[2];
    for (int k = 0; k < 2; k++) pthread_create(&t[k], NULL, show, &(struct job){k});
    for (int k = 0; k < 2; k++) pthread_join(t[k], NULL);
}
