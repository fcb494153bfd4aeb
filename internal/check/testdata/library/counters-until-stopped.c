// check: => deadlock-free=holds race-free=holds fault-free=holds outcomes(running)=0
// A count in memory that is only printed, in a loop that main may stop at any time.
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>
struct tally { long rounds; };
_Atomic int running = 1;
void *work(void *given) {
    struct tally *tally = given;
    while (running)
        tally->rounds++;
    return NULL;
}
int main(void) {
    pthread_t thread;
    struct tally tally = {0};
    pthread_create(&thread, NULL, work, &tally);
    sleep(1);
    running = 0;
    pthread_join(thread, NULL);
    printf("%ld rounds\n", tally.rounds);
}
