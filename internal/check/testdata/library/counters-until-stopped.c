// check: => deadlock-free=holds race-free=holds fault-free=holds outcomes(running)=0
// A count that is only printed, in a loop that main may stop at any time.
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>
_Atomic int running = 1;
void *work(void *unused) {
    int rounds = 0;
    while (running)
        printf("round %d\n", ++rounds);
    return NULL;
}
int main(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, work, NULL);
    sleep(1);
    running = 0;
    pthread_join(thread, NULL);
}
