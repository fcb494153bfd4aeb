// check: -D CALL=1 => race-free=violated
// check: -D CALL=2 => race-free=violated
// check: -D CALL=3 => race-free=violated
// check: -D CALL=4 => race-free=violated
// check: -D CALL=5 => race-free=violated
// check: -D CALL=6 => race-free=violated
// check: -D CALL=7 => race-free=violated
// check: -D CALL=8 => race-free=violated
// check: -D CALL=9 => race-free=violated
// check: -D CALL=10 => race-free=violated
// check: -D CALL=11 => race-free=violated
// check: -D CALL=12 => race-free=violated
// check: -D CALL=13 => race-free=violated
// check: -D CALL=14 => race-free=violated
// check: -D CALL=15 => race-free=violated
// check: -D CALL=16 => race-free=violated
// check: -D CALL=17 => race-free=violated
// check: -D CALL=0 => race-free=holds
// What a call reads or stores through a pointer can race.
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

union {
    int number, ends[2];
    pthread_t handle;
    void *result;
    char text[8];
    sigset_t set;
    struct timespec span;
    struct sembuf operation;
    struct tm date;
    struct { long type; char text[1]; } message;
} shared;
#define value shared.number
int other, queue;
char text[8];
sem_t sem;

void *idle(void *arg) { return arg; }
void *meddle(void *arg) { value = 0; return arg; }

int main(void) {
    pthread_t meddler, own;
    sem_init(&sem, 0, 1);
    queue = msgget(IPC_PRIVATE, 0600);
    msgsnd(queue, &(struct { long type; char text[1]; }){1}, 1, 0);
    pthread_create(&meddler, NULL, meddle, NULL);
#if CALL == 1
    sem_getvalue(&sem, &value);
#elif CALL == 2
    pthread_create(&shared.handle, NULL, idle, NULL);
#elif CALL == 3
    pthread_create(&own, NULL, idle, NULL), pthread_join(own, &shared.result);
#elif CALL == 4
    rand_r((unsigned *)&value);
#elif CALL == 5
    sscanf("1 2", "%d %d", &other, &value);
#elif CALL == 6
    sprintf(text, "%s", shared.text);
#elif CALL == 7
    printf("%s%s", text, shared.text);
#elif CALL == 8
    pipe(shared.ends);
#elif CALL == 9
    if (fork() == 0) _exit(1); else wait(&value);
#elif CALL == 10
    sigprocmask(SIG_BLOCK, NULL, &shared.set);
#elif CALL == 11
    nanosleep(&shared.span, NULL);
#elif CALL == 12
    msgsnd(queue, &shared.message, 1, 0);
#elif CALL == 13
    msgrcv(queue, &shared.message, 1, 0, 0);
#elif CALL == 14
    semop(semget(IPC_PRIVATE, 1, 0600), &shared.operation, 1);
#elif CALL == 15
    gmtime_r(&(time_t){0}, &shared.date);
#elif CALL == 16
    open(shared.text, O_RDONLY);
#elif CALL == 17
    time(&shared.span.tv_sec);
#else /* none of these stores anything */
    waitpid(-1, &value, WNOHANG);
    msgrcv(queue, &shared.message, 1, 2, IPC_NOWAIT);
    sscanf("x", "%d", &value);
#endif
    pthread_join(meddler, NULL);
}
