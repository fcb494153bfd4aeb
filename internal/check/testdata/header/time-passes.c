// A thread that keeps setting deadlines cannot hold a pause up, but one that waits past its deadline stops time.
// check: => termination=holds deadlock-free=holds
// check: -D RENEW=0 => deadlock-free=violated
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define RENEW 1

volatile int over;

void *hurried(void *arg) {
    mol_deadline(1);
    while (!over)
        if (RENEW)
            mol_deadline(1);
    return NULL;
}

void *pauser(void *arg) {
    mol_pause(3);
    over = 1;
    return NULL;
}

int main(void) {
    pthread_t t[2];
    pthread_create(&t[0], NULL, hurried, NULL);
    pthread_create(&t[1], NULL, pauser, NULL);
    for (int i = 0; i < 2; i++)
        pthread_join(t[i], NULL);
}
