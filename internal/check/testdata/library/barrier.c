// check: => assertions=holds race-free=holds deadlock-free=holds outcomes(runs)=1
// check: -D PARTIES=4 => deadlock-free=violated
// check: -D PARTIES=2 => assertions=violated
#include <assert.h>
#include <pthread.h>
#define PARTIES 3
pthread_barrier_t barrier;
pthread_once_t once = PTHREAD_ONCE_INIT;
int done[3], runs;
void first(void) { runs++; }
void *work(void *me) {
    pthread_once(&once, first);
    done[(long)me] = runs;
    pthread_barrier_wait(&barrier);
    assert(done[0] + done[1] + done[2] == 3);
    return NULL;
}
int main(void) {
    pthread_t threads[3];
    pthread_barrier_init(&barrier, NULL, PARTIES);
    for (long i = 0; i < 3; i++)
        pthread_create(&threads[i], NULL, work, (void *)i);
    for (int i = 0; i < 3; i++)
        pthread_join(threads[i], NULL);
}
