// check: => deadlock-free=violated
// check: -D SIGNAL=SIGTERM => deadlock-free=violated
// check: -D BLOCKED=1 => deadlock-free=holds stuck-free=holds termination=holds
// check: -D SIGNAL=SIGUSR2 => deadlock-free=holds
// check: -D SENT=1 => deadlock-free=holds
// Ctrl-C while main holds the mutex makes the handler wait for it for ever.
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

#define SIGNAL SIGINT
#define BLOCKED 0
#define SENT 0

pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
int jobs;

void clean_up(int number) {
    pthread_mutex_lock(&m);
    jobs = 0;
    pthread_mutex_unlock(&m);
    signal(number, SIG_DFL);
    raise(number);
}

int main(void) {
    sigset_t set, old;
    sigemptyset(&set);
    if (BLOCKED)
        sigaddset(&set, SIGNAL);
    signal(SIGNAL, clean_up);
    for (int i = 0; i < 2; i++) {
        sigprocmask(SIG_BLOCK, &set, &old);
        pthread_mutex_lock(&m);
        jobs++;
        pthread_mutex_unlock(&m);
        sigprocmask(SIG_SETMASK, &old, NULL);
    }
#if SENT
    raise(SIGNAL);
#endif
}
