// check: => deadlock-free=holds fault-free=holds outcomes(got)=0,1 outcomes(signalled)=0,1
// check: -wake fifo => deadlock-free=holds outcomes(got)=0,1
#include <pthread.h>
#include <semaphore.h>
#include <time.h>
sem_t unit;
pthread_mutex_t mutex;
pthread_cond_t changed;
int got, signalled;
void *post(void *unused) {
    sem_post(&unit);
    pthread_cond_signal(&changed);
    return NULL;
}
int main(void) {
    pthread_t thread;
    struct timespec until;
    sem_init(&unit, 0, 0);
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += 5;
    pthread_create(&thread, NULL, post, NULL);
    got = sem_timedwait(&unit, &until) == 0;
    pthread_mutex_lock(&mutex);
    signalled = pthread_cond_timedwait(&changed, &mutex, &until) == 0;
    pthread_mutex_unlock(&mutex);
    pthread_join(thread, NULL);
}
