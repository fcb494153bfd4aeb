// check: => race-free=holds termination=holds outcomes(jobs)=2
#include <pthread.h>
pthread_mutex_t mutex;
int jobs;
void *work(void *unused) {
    pthread_mutex_lock(&mutex);
    jobs++;
    for (unsigned long i = 0; i < 0xFFFFFFFF; i++)
        ;
    pthread_mutex_unlock(&mutex);
    return NULL;
}
int main(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, work, NULL);
    work(NULL);
    pthread_join(thread, NULL);
}
