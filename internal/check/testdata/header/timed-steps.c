// A pause outlasts a shorter deadline, buffered stores included, and every fair run lets time pass.
// check: => assertions=holds termination=holds deadlock-free=holds
// check: -model weak => assertions=holds termination=holds
// check: -cores 1 -sched rr => assertions=holds termination=holds
// check: -D PAUSE=2 => assertions=violated
// check: -D END=0 => assertions=holds termination=holds
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define PAUSE 3
#define END 1

volatile int written;

void *writer(void *arg) {
    mol_deadline(2);
    mol_post(2, 0);
    written = 1;
    if (END) // or else the thread's end meets the deadline
        mol_pause(0);
    return NULL;
}

void *reader(void *arg) {
    mol_receive(1);
    mol_pause(PAUSE);
    assert(written);
    return NULL;
}

int main(void) {
    pthread_t t[2];
    pthread_create(&t[0], NULL, writer, NULL);
    pthread_create(&t[1], NULL, reader, NULL);
    for (int i = 0; i < 2; i++)
        pthread_join(t[i], NULL);
}
