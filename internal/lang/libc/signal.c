#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/time.h>
#include <unistd.h>

typedef void (*handler)(int, siginfo_t *, void *);

int __sigaction(int, const struct sigaction *, struct sigaction *, void (*)(handler, int, long, sigset_t));
void __signal_return(sigset_t);
int __sigwait(sigset_t, long *);
int __sigqueue(pid_t, int, int);
long __set_alarm(long, long, void (*)(void));
void __keep_alarm(void);
void __set_errno(int);

/* A signal's origin is the int that sigqueue sent, above the sender's id. */
static void describe(siginfo_t *info, int number, long origin) {
    *info = (siginfo_t){.si_signo = number, .si_pid = origin & 0xffff, .si_value.sival_int = origin >> 16};
}

/* The machine diverts a thread here to handle a signal. */
static void run_handler(handler run, int number, long origin, sigset_t mask) {
    siginfo_t info;
    describe(&info, number, origin);
    run(number, &info, NULL);
    __signal_return(mask);
}

int sigaction(int number, const struct sigaction *next, struct sigaction *previous) {
    return __sigaction(number, next, previous, run_handler);
}

__sighandler_t signal(int number, __sighandler_t run) {
    struct sigaction action = {.sa_handler = run, .sa_flags = SA_RESTART};
    return sigaction(number, &action, &action) ? SIG_ERR : action.sa_handler;
}

int killpg(pid_t group, int number) { return kill(-group, number); }

int sigqueue(pid_t process, int number, union sigval value) { return __sigqueue(process, number, value.sival_int); }

int siginterrupt(int number, int interrupts) {
    struct sigaction action;
    if (sigaction(number, NULL, &action))
        return -1;
    action.sa_flags = interrupts ? action.sa_flags & ~SA_RESTART : action.sa_flags | SA_RESTART;
    return sigaction(number, &action, NULL);
}

static int invalid(int number) {
    if (number > 0 && number < NSIG)
        return 0;
    __set_errno(EINVAL);
    return -1;
}

int sigemptyset(sigset_t *set) { return *set = 0; }
int sigfillset(sigset_t *set) { return *set = -1, 0; }
int sigaddset(sigset_t *set, int number) { return invalid(number) ? -1 : (*set |= 1UL << (number - 1), 0); }
int sigdelset(sigset_t *set, int number) { return invalid(number) ? -1 : (*set &= ~(1UL << (number - 1)), 0); }
int sigismember(const sigset_t *set, int number) { return invalid(number) ? -1 : *set >> (number - 1) & 1; }

int sigwaitinfo(const sigset_t *set, siginfo_t *info) {
    long origin;
    int number = __sigwait(*set, &origin);
    if (info)
        describe(info, number, origin);
    return number;
}

int sigwait(const sigset_t *set, int *number) {
    *number = sigwaitinfo(set, NULL);
    return 0;
}

/* The thread that keeps a process's alarm. It ends inside the call. */
static void alarm_clock(void) {
    for (;;)
        __keep_alarm();
}

unsigned alarm(unsigned seconds) { return (__set_alarm(seconds * 1000000000L, 0, alarm_clock) + 999999999) / 1000000000; }

useconds_t ualarm(useconds_t delay, useconds_t interval) { return __set_alarm(delay * 1000L, interval * 1000L, alarm_clock) / 1000; }

static long nanoseconds(const struct timeval *t) { return t->tv_sec * 1000000000 + t->tv_usec * 1000; }

int setitimer(int which, const struct itimerval *next, struct itimerval *previous) {
    if (which != ITIMER_REAL)
        return invalid(0);
    long left = __set_alarm(nanoseconds(&next->it_value), nanoseconds(&next->it_interval), alarm_clock) / 1000;
    if (previous)
        *previous = (struct itimerval){.it_value = {left / 1000000, left % 1000000}};
    return 0;
}

char *strsignal(int number) {
    static char *const names[] = {
        "Unknown signal 0", "Hangup", "Interrupt", "Quit", "Illegal instruction", "Trace/breakpoint trap", "Aborted",
        "Bus error", "Floating point exception", "Killed", "User defined signal 1", "Segmentation fault",
        "User defined signal 2", "Broken pipe", "Alarm clock", "Terminated", "Stack fault", "Child exited", "Continued",
        "Stopped (signal)", "Stopped", "Stopped (tty input)", "Stopped (tty output)",
    };
    return (unsigned)number <= SIGTTOU ? names[number] : "Unknown signal";
}

void psignal(int number, const char *text) { fprintf(stderr, "%s%s%s\n", text ? text : "", text && *text ? ": " : "", strsignal(number)); }
