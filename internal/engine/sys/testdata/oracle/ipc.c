#include <errno.h>
#include <fcntl.h>
#include <semaphore.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>

union semun { int val; struct semid_ds *buf; unsigned short *array; };
struct letter { long type; char text[8]; };

static int operate(int set, int number, int change, int flags) { return semop(set, &(struct sembuf){number, change, flags}, 1); }

static void system_v(void) {
    int segment = shmget(IPC_PRIVATE, sizeof(int), IPC_CREAT | 0600), set = semget(IPC_PRIVATE, 2, IPC_CREAT | 0600);
    int *count = shmat(segment, NULL, 0);
    unsigned short values[] = {1, 0};
    semctl(set, 0, SETALL, (union semun){.array = values});
    shmctl(segment, IPC_RMID, NULL);
    for (int i = 0; i < 3; i++)
        if (fork() == 0) {
            for (int round = 0; round < 20; round++) {
                operate(set, 0, -1, SEM_UNDO);
                ++*count;
                operate(set, 0, 1, SEM_UNDO);
            }
            operate(set, 0, -1, SEM_UNDO);
            _exit(operate(set, 1, 1, 0));
        }
    operate(set, 1, -3, 0);
    while (wait(NULL) > 0)
        ;
    struct shmid_ds facts;
    shmctl(segment, IPC_STAT, &facts);
    printf("%d %d %zu %d\n", *count, semctl(set, 0, GETVAL), facts.shm_segsz, (int)facts.shm_nattch);
    if (operate(set, 1, -1, IPC_NOWAIT))
        perror("semop");
    semctl(set, 1, SETVAL, 4);
    semctl(set, 0, GETALL, values);
    printf("%d %d %d\n", values[0], values[1], shmdt(count));
    if (fork() == 0)
        _exit(operate(set, 0, 0, 0) == -1 && errno == EIDRM);
    while (semctl(set, 0, GETZCNT) == 0)
        usleep(1000);
    semctl(set, 0, IPC_RMID);
    int status;
    wait(&status);
    printf("%d\n", WEXITSTATUS(status));
}

static void messages(void) {
    int queue = msgget(IPC_PRIVATE, 0600);
    struct letter letters[] = {{3, "three"}, {1, "one"}, {2, "two"}, {3, "again"}}, got;
    for (int i = 0; i < 4; i++)
        msgsnd(queue, &letters[i], strlen(letters[i].text) + 1, 0);
    struct msqid_ds facts;
    msgctl(queue, IPC_STAT, &facts);
    printf("%d\n", (int)facts.msg_qnum);
    if (msgrcv(queue, &got, 2, 0, 0) < 0)
        perror("msgrcv");
    long wanted[] = {2, -3, 0, 3};
    for (int i = 0; i < 4; i++) {
        int size = msgrcv(queue, &got, sizeof got.text, wanted[i], 0);
        printf("%d %ld %s\n", size, got.type, got.text);
    }
    if (msgrcv(queue, &got, sizeof got.text, 0, IPC_NOWAIT) < 0)
        perror("msgrcv");
    msgctl(queue, IPC_RMID, NULL);
}

static void by_name(void) {
    char name[32];
    sprintf(name, "/molinete-test-%d", getpid());
    sem_t *ready = sem_open(name, O_CREAT | O_EXCL, 0600, 0);
    printf("%d\n", sem_open(name, O_CREAT | O_EXCL, 0600, 0) == SEM_FAILED);
    int fd = shm_open(name, O_CREAT | O_RDWR, 0600);
    ftruncate(fd, 64);
    sem_t *unnamed = mmap(NULL, sizeof(sem_t), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    sem_init(unnamed, 1, 0);
    if (fork() == 0) {
        sem_wait(unnamed);
        strcpy(mmap(NULL, 64, PROT_WRITE, MAP_SHARED, shm_open(name, O_RDWR, 0), 0), "from the child");
        _exit(sem_post(sem_open(name, 0)));
    }
    sem_post(unnamed);
    sem_wait(ready);
    puts(mmap(NULL, 64, PROT_READ, MAP_SHARED, fd, 0));
    printf("%d %d %d\n", sem_close(ready), sem_unlink(name), shm_unlink(name));
    wait(NULL);
}

int main(void) {
    system_v();
    messages();
    by_name();
}
