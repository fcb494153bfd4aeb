// Shrinking leaves the test of argc alone.
// check: -shrink -timeout 4s -- 3 1000 => least-states=20 race-free=holds|unknown
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <assert.h>
#include <unistd.h>
#include <time.h>
int rounds, trail;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
void *step(void *arg) {
    for (int k = 0; k < rounds; k++) { pthread_mutex_lock(&m); trail = trail * 7 + (long)arg; pthread_mutex_unlock(&m); }
    return NULL;
}
int main(int argc, char **argv) {
    if (argc != 3) { puts("usage: prog workers rounds"); return 0; }
    int workers = atoi(argv[1]);
    rounds = atoi(argv[2]);
    pthread_t *t = malloc(workers * sizeof *t);
    for (long k = 0; k < workers; k++) pthread_create(&t[k], NULL, step, (void *)k);
    for (int k = 0; k < workers; k++) pthread_join(t[k], NULL);
    printf("%d\n", trail);
    return 0;
}
