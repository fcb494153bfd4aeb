// IPC objects that are removed, described or closed, and signals that must wait.
#define _GNU_SOURCE
#include <errno.h>
#include <mqueue.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define CALL(call) (errno = 0, result = (long)(call), printf("%s: %ld, %s\n", #call, result, strerror(errno)))
long result;
struct { long type; char text[8]; } message = {1, "x"};
struct sembuf up = {0, 1, 0}, down = {0, -1, 0};

void handle(int number) { printf("handled %d\n", number); }

void system_v(void) {
    struct shmid_ds segment;
    struct semid_ds set;
    struct msqid_ds queue;
    int m = shmget(IPC_PRIVATE, 100, 0640), s = semget(IPC_PRIVATE, 1, 0600), q = msgget(IPC_PRIVATE, 0600), ends[2];
    shmdt(shmat(m, NULL, 0));
    shmctl(m, IPC_STAT, &segment);
    shmctl(m, IPC_RMID, NULL);
    printf("mode %o, mine %d %d %d, used %d %d\n", segment.shm_perm.mode, segment.shm_perm.uid == getuid(),
           segment.shm_cpid == getpid(), segment.shm_lpid == getpid(), segment.shm_atime != 0, segment.shm_dtime != 0);
    msgsnd(q, &message, 8, 0);
    msgctl(q, IPC_STAT, &queue);
    printf("sent %d %d, received %d %d\n", queue.msg_lspid == getpid(), queue.msg_stime != 0, queue.msg_lrpid, queue.msg_rtime != 0);
    semctl(s, 0, IPC_STAT, &set);
    printf("operated %d, changed %d\n", set.sem_otime != 0, set.sem_ctime != 0);
    CALL(semtimedop(s, &down, 1, &(struct timespec){0, 1000}));
    semop(s, &up, 1);
    semctl(s, 0, IPC_STAT, &set);
    printf("operated %d by me %d\n", set.sem_otime != 0, semctl(s, 0, GETPID) == getpid());
    pipe(ends);
    if (fork() == 0)
        semop(s, &(struct sembuf){0, -1, SEM_UNDO}, 1), read(ends[0], &m, 1), _exit(0);
    semop(s, &(struct sembuf){0, 0, 0}, 1);
    semctl(s, 0, SETVAL, 0);
    write(ends[1], "", 1);
    wait(NULL);
    CALL(semctl(s, 0, GETVAL));
    if (fork() == 0)
        CALL(semop(s, &down, 1)), CALL(semop(s, &down, 1)), _exit(0);
    while (semctl(s, 0, GETNCNT) == 0)
        usleep(1000);
    semctl(s, 0, IPC_RMID);
    wait(NULL);
    msgctl(q, IPC_RMID, NULL);
    CALL(semop(s, &up, 1));
    CALL(msgsnd(q, &message, 8, 0));
    CALL(msgrcv(q, &message, 8, 0, 0));
}

void posix(void) {
    char name[32], text[8192];
    struct mq_attr old;
    sprintf(name, "/lifetimes%d", getpid());
    mqd_t q = mq_open(name, O_CREAT | O_RDWR, 0600, NULL), again = mq_open(name, O_RDWR);
    mq_unlink(name);
    CALL(mq_open("/a/b", O_RDWR));
    CALL(mq_timedreceive(q, text, sizeof text, NULL, &(struct timespec){time(NULL), 1500000000}));
    CALL(mq_setattr(q, &(struct mq_attr){.mq_flags = O_NONBLOCK}, &old));
    CALL(mq_receive(q, text, sizeof text, NULL));
    mq_getattr(again, &old);
    printf("the other descriptor has flags %ld\n", old.mq_flags);
    mq_close(q);
    CALL(mq_send(q, "x", 1, 0));
    CALL(mq_send(again, "x", 1, 0));
    sem_t *s = sem_open(name, O_CREAT, 0600, 0);
    CALL(sem_open(name, 0) == s);
    sem_unlink(name);
    CALL(sem_close(s));
    CALL(sem_post(s));
    CALL(sem_close(s));
    int fd = shm_open(name, O_CREAT | O_RDWR, 0600);
    shm_unlink(name);
    char *p = mmap(NULL, 10, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    ftruncate(fd, 1);
    p[100] = 1;
    CALL(munmap(p + 1, 10));
    CALL(munmap(p, 10));
    p = mmap(NULL, 10, PROT_READ, MAP_SHARED, fd, 0);
    CALL(p[0]);
}

void signals(void) {
    sigset_t set, old, pending;
    int status;
    sigemptyset(&set);
    sigaddset(&set, SIGCHLD);
    sigaddset(&set, SIGUSR2);
    sigprocmask(SIG_BLOCK, &set, &old);
    raise(SIGUSR2);
    signal(SIGUSR2, SIG_IGN);
    sigpending(&pending);
    CALL(sigismember(&pending, SIGUSR2));
    pid_t child = fork();
    while (child == 0)
        pause();
    kill(child, SIGSTOP);
    waitpid(child, &status, WUNTRACED);
    kill(child, SIGTERM);
    usleep(20000);
    CALL(waitpid(child, &status, WNOHANG));
    kill(child, SIGCONT);
    waitpid(child, &status, 0);
    printf("ended by %d\n", WTERMSIG(status));
    signal(SIGCHLD, handle);
    CALL(sigsuspend(&old));
    ualarm(400000, 0);
    CALL(alarm(0));
}

int main(void) {
    system_v();
    posix();
    signals();
}
