// check: => deadlock-free=violated
// The child's copy of the mutex is locked, so it waits for itself while its parent runs on.
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
int main(void) {
    pthread_mutex_lock(&m);
    if (fork() == 0) pthread_mutex_lock(&m);
    for (;;) puts("serving");
}
