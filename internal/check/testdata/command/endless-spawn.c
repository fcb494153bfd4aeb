// A loop that creates threads for ever is checked for a few rounds.
// check: -shrink => race-free=holds deadlock-free=holds
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <assert.h>
#include <unistd.h>
#include <time.h>
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
void *hello(void *arg) { pthread_mutex_lock(&m); puts("hello"); pthread_mutex_unlock(&m); return NULL; }
int main(void) {
    pthread_t t;
    while (1) { pthread_create(&t, NULL, hello, NULL); sleep(1); }
}
