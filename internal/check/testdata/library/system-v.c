// check: => race-free=holds deadlock-free=holds outcomes(total)=4 outcomes(own)=0
// check: -wake fifo => race-free=holds outcomes(total)=4
// check: -model weak => race-free=holds outcomes(total)=4
// check: -D GUARDS=0 => race-free=violated outcomes(total)=2,3,4
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>
#define GUARDS 1
int total, own;
void change(int set, int by) {
    struct sembuf operation = {0, by, SEM_UNDO};
    if (GUARDS)
        semop(set, &operation, 1);
}
int main(void) {
    int *count = shmat(shmget(IPC_PRIVATE, sizeof(int), 0600), NULL, 0);
    int set = semget(ftok(".", 'a'), 1, IPC_CREAT | 0600), queue = msgget(IPC_PRIVATE, 0600);
    struct { long type; } done = {1};
    semctl(set, 0, SETVAL, 1);
    for (int i = 0; i < 2; i++)
        if (fork() == 0) {
            for (; own < 2; own++) {
                change(set, -1);
                ++*count;
                change(set, 1);
            }
            return msgsnd(queue, &done, 0, 0);
        }
    msgrcv(queue, &done, 0, 1, 0);
    msgrcv(queue, &done, 0, 1, 0);
    total = *count;
    while (wait(NULL) > 0)
        ;
}
