// check: => possible("waiting")=true possible("not yet")=true
// The waiter's print is no shared access, yet main can tell that it has not come to its semop.
#include <molinete.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/sem.h>
int id;
atomic_int started;
void *waiter(void *arg) {
    struct sembuf down = {0, -1, 0};
    int set = id;
    started = 1;
    puts("coming");
    semop(set, &down, 1);
    return NULL;
}
int main(void) {
    pthread_t t;
    id = semget(IPC_PRIVATE, 1, 0600);
    pthread_create(&t, NULL, waiter, NULL);
    while (!started) {}
    int waiting = semctl(id, 0, GETNCNT);
    possible(waiting == 1, "waiting");
    possible(waiting == 0, "not yet");
}
