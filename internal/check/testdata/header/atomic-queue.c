// Each operation on a queue is one step that never blocks.
// check: => outcomes(got)=-11,-9,9,12 race-free=holds
// check: -props wait-free => wait-free=holds
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

mol_queue_t q;
int got;

void *producer(void *arg) {
    mol_enqueue(&q, 1);
    mol_enqueue(&q, 2);
    return NULL;
}

void *consumer(void *arg) {
    got = 10 * mol_dequeue(&q) + mol_dequeue(&q);
    return NULL;
}

int main(void) {
    pthread_t t[2];
    pthread_create(&t[0], NULL, producer, NULL);
    pthread_create(&t[1], NULL, consumer, NULL);
    for (int i = 0; i < 2; i++)
        pthread_join(t[i], NULL);
}
