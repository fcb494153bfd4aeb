// A program that only prints its usage has not been checked.
// check: => race-free=unknown exit=3
// check: -- 2 => race-free=violated exit=1
// check: -- 0 => race-free=holds exit=0
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <assert.h>
#include <unistd.h>
#include <time.h>
int total;
void *add(void *arg) { total++; return NULL; }
int main(int argc, char **argv) {
    if (argc < 2) { fprintf(stderr, "usage: prog threads\n"); return 1; }
    int n = atoi(argv[1]);
    pthread_t t[n];
    for (int k = 0; k < n; k++) pthread_create(&t[k], NULL, add, NULL);
    for (int k = 0; k < n; k++) pthread_join(t[k], NULL);
    return 0;
}
