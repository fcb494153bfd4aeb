// check: => fault-free=holds termination=holds outcomes(busy)=0,1,2 outcomes(late)=0,1
// A thread that has posted may not have ended yet.
#include <pthread.h>
#include <semaphore.h>
#include <time.h>
sem_t done;
int busy, late;
void *work(void *unused) { return sem_post(&done), NULL; }
int main(void) {
    pthread_t threads[3];
    struct timespec until;
    sem_init(&done, 0, 0);
    for (int i = 0; i < 3; i++)
        pthread_create(&threads[i], NULL, work, NULL);
    for (int i = 0; i < 3; i++)
        sem_wait(&done);
    for (int i = 0; i < 2; i++)
        busy += pthread_tryjoin_np(threads[i], NULL) != 0;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += 5;
    late = pthread_timedjoin_np(threads[2], NULL, &until) != 0;
}
