// check: -model tso -D CALL=1 => assertions=holds race-free=holds
// check: -model pso -D CALL=1 => assertions=violated race-free=violated
// check: -model pso -buffer 2 -D CALL=1 => assertions=violated
// check: -model pso -D CALL=2 => assertions=violated
// check: -model pso -D CALL=3 => assertions=violated
// check: -model weak -D CALL=4 => assertions=violated
// check: -model weak -D CALL=1 -D ORDER=memory_order_seq_cst => assertions=holds race-free=holds
// What a call stores through a pointer waits in the store buffer, where a later store may pass it.
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define ORDER memory_order_relaxed

_Alignas(8) char text[48];
atomic_int ready;

void *reader(void *arg) {
    if (atomic_load_explicit(&ready, ORDER))
        assert(text[0] != 0);
    return NULL;
}

int main(void) {
    pthread_t t;
    sem_t sem;
    int ends[2];
    sem_init(&sem, 0, 1);
    pipe(ends);
    write(ends[1], "x", 1);
    pthread_create(&t, NULL, reader, NULL);
#if CALL == 1
    sprintf(text, "%s", "longer than the store buffer can hold");
#elif CALL == 2
    sem_getvalue(&sem, (int *)text);
#elif CALL == 3
    read(ends[0], text, 1);
#else
    sscanf("7", "%d", (int *)text);
#endif
    atomic_store_explicit(&ready, 1, ORDER);
    pthread_join(t, NULL);
}
