// check: => assertions=violated
#include <assert.h>
#include <errno.h>
#include <semaphore.h>
#include <time.h>
#include <unistd.h>

int main(void) {
    sem_t s;
    struct timespec limit;
    sem_init(&s, 0, 0);
    usleep(600000);
    clock_gettime(CLOCK_REALTIME, &limit);
    limit.tv_nsec += 500000000; /* no carry */
    assert(sem_timedwait(&s, &limit) == 0 || errno == ETIMEDOUT);
}
