// check: => termination=holds deadlock-free=holds
#include <pthread.h>
#include <stdio.h>
volatile int stop;
int after(int n) { return n + 1; }
void *count(void *unused) {
    for (int n = 0; !stop; n = after(n))
        printf("%d\n", n);
    return NULL;
}
int main(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, count, NULL);
    stop = 1;
    pthread_join(thread, NULL);
}
