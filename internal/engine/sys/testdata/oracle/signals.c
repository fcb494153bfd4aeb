#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

volatile sig_atomic_t ticks;
pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
sem_t handled;
int finished;

static void say(int number) { printf("signal %d\n", number); }
static void tick(int number) { ticks++; }
static void post(int number) { sem_post(&handled); }
static void from(int number, siginfo_t *info, void *context) { printf("%d from myself %d\n", info->si_value.sival_int, info->si_pid == getpid()); }

static void *sleeper(void *unused) {
    pthread_mutex_lock(&mutex);
    while (!finished)
        pthread_cond_wait(&changed, &mutex);
    pthread_mutex_unlock(&mutex);
    return NULL;
}

static void *acceptor(void *set) {
    int number;
    sigwait(set, &number);
    printf("accepted %d\n", number);
    return NULL;
}

static void in_threads(sigset_t *blocked) {
    pthread_t thread;
    sem_init(&handled, 0, 0);
    signal(SIGUSR2, post);
    pthread_create(&thread, NULL, sleeper, NULL);
    usleep(10000);
    pthread_kill(thread, SIGUSR2);
    sem_wait(&handled);
    pthread_mutex_lock(&mutex);
    finished = 1;
    pthread_cond_signal(&changed);
    pthread_mutex_unlock(&mutex);
    pthread_join(thread, NULL);
    pthread_create(&thread, NULL, acceptor, blocked);
    kill(getpid(), SIGUSR1);
    pthread_join(thread, NULL);
}

int main(void) {
    sigset_t set, old, pending;
    printf("%d %d\n", signal(SIGUSR1, say) == SIG_DFL, signal(SIGKILL, say) == SIG_ERR);
    raise(SIGUSR1);
    sigemptyset(&set);
    sigaddset(&set, SIGUSR1);
    sigprocmask(SIG_BLOCK, &set, &old);
    raise(SIGUSR1);
    raise(SIGUSR1);
    sigpending(&pending);
    printf("pending %d\n", sigismember(&pending, SIGUSR1));
    sigprocmask(SIG_SETMASK, &old, NULL);

    sigprocmask(SIG_BLOCK, &set, NULL);
    if (fork() == 0)
        _exit(kill(getppid(), SIGUSR1));
    int result = sigsuspend(&old);
    printf("%d %d\n", result, errno == EINTR);
    wait(NULL);
    in_threads(&set);

    struct sigaction action = {.sa_sigaction = from, .sa_flags = SA_SIGINFO | SA_RESETHAND};
    sigaction(SIGUSR2, &action, NULL);
    sigqueue(getpid(), SIGUSR2, (union sigval){-42});
    sigaction(SIGUSR2, NULL, &action);
    printf("reset %d\n", action.sa_handler == SIG_DFL);

    action = (struct sigaction){.sa_handler = tick};
    sigaction(SIGALRM, &action, NULL);
    alarm(50);
    printf("%u left\n", alarm(0));
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 20000}, {0, 20000}}, NULL);
    printf("woken %d\n", sleep(30) > 0);
    if (sem_wait(&handled))
        perror("sem_wait");
    pause();
    while (ticks < 5)
        ;
    alarm(0);
    puts("done");
}
