/* Waits that give up, and what a signal or a child says of itself. */
#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static sem_t go;
static siginfo_t info;

static void *work(void *result) { return sem_wait(&go), result; }

static struct timespec *soon(clockid_t clock, int seconds) {
    static struct timespec at;
    clock_gettime(clock, &at);
    at.tv_sec += seconds;
    return &at;
}

static void joins(void) {
    pthread_t thread;
    void *result;
    char name[16];
    sem_init(&go, 0, 0);
    printf("%d\n", sem_clockwait(&go, CLOCK_MONOTONIC, soon(CLOCK_MONOTONIC, 0)) && errno == ETIMEDOUT);
    pthread_getname_np(pthread_self(), name, sizeof name), puts(name);
    pthread_setname_np(pthread_self(), "parent");
    pthread_create(&thread, NULL, work, "first");
    pthread_getname_np(thread, name, sizeof name), puts(name);
    printf("%d %d\n", pthread_setname_np(thread, "sixteen letters!"), pthread_getname_np(thread, name, 8));
    pthread_setname_np(thread, "worker");
    pthread_getname_np(thread, name, sizeof name), puts(name);
    printf("%d\n", pthread_tryjoin_np(thread, &result));
    printf("%d\n", pthread_timedjoin_np(thread, &result, soon(CLOCK_REALTIME, 0)));
    sem_post(&go);
    printf("%d\n", pthread_clockjoin_np(thread, &result, CLOCK_MONOTONIC, soon(CLOCK_MONOTONIC, 600)));
    puts(result);
    pthread_create(&thread, NULL, work, "second");
    sem_post(&go);
    while (pthread_tryjoin_np(thread, &result) == EBUSY)
        usleep(100);
    puts(result);
}

static void report(int result) {
    printf("%d: signal %d code %d status %d\n", result, info.si_signo, info.si_code, info.si_signo == SIGCHLD ? info.si_status : 0);
}

static void signals(void) {
    sigset_t set;
    sigfillset(&set);
    sigprocmask(SIG_BLOCK, &set, NULL);
    printf("%d\n", sigtimedwait(&set, &info, &(struct timespec){0, 1000}) < 0 && errno == EAGAIN);
    printf("%d\n", sigtimedwait(&set, &info, &(struct timespec){0, -1}) < 0 && errno == EINVAL);
    kill(getpid(), SIGUSR1), report(sigtimedwait(&set, &info, &(struct timespec){0}));
    sigqueue(getpid(), SIGUSR2, (union sigval){-4}), report(sigwaitinfo(&set, &info));
    printf("%d %d %d\n", info.si_value.sival_int, info.si_pid == getpid(), info.si_uid == getuid());
    raise(SIGHUP), report(sigwaitinfo(&set, &info));
    ualarm(1000, 0), report(sigtimedwait(&set, &info, &(struct timespec){600}));
    if (fork() == 0)
        _exit(7);
    report(sigwaitinfo(&set, &info));
    report(waitid(P_ALL, 0, &info, WEXITED | WNOWAIT));
    report(waitid(P_PGID, getpgrp(), &info, WEXITED));
    printf("%d\n", waitid(P_ALL, 0, &info, WEXITED) < 0 && errno == ECHILD);
}

static void ignore(int number) {}

static void children(void) {
    sigset_t pending;
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = ignore, .sa_flags = SA_NOCLDSTOP}, NULL);
    pid_t child = fork();
    while (child == 0)
        pause();
    report(waitid(P_PID, child, &info, WEXITED | WNOHANG));
    kill(child, SIGSTOP), report(waitid(P_PID, child, &info, WSTOPPED));
    kill(child, SIGCONT), report(waitid(P_PID, child, &info, WCONTINUED));
    sigpending(&pending);
    printf("%d\n", sigismember(&pending, SIGCHLD));
    kill(child, SIGKILL), report(waitid(P_PID, child, &info, WEXITED));
    printf("%d\n", info.si_pid == child);
    printf("%d\n", waitid(P_ALL, 0, &info, WNOHANG) < 0 && errno == EINVAL);
}

static void again(int number) {
    static int times;
    if (++times < 3000)
        raise(number);
}

/* Every handler has run by the time of the sleep, which is therefore not cut short. */
static void succession(void) {
    signal(SIGUSR1, again);
    raise(SIGUSR1);
    printf("%d\n", usleep(1000));
}

int main(void) { joins(), succession(), signals(), children(); }
