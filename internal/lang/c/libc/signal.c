#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

typedef void (*handler)(int, siginfo_t *, void *);
struct handling { handler run; long number, origin; sigset_t mask; };

int __sigaction(int, const struct sigaction *, struct sigaction *, void (*)(handler, int, long, sigset_t));
int __signal_return(sigset_t, struct handling *);
int __sigwait(sigset_t, long *);
int __sigtimedwait(sigset_t, long *, const struct timespec *);
int __sigqueue(pid_t, int, long);
pid_t __waitid(pid_t, int *, int);
long __set_alarm(long, long, void (*)(void));
void __keep_alarm(void);
void __set_errno(int);

static siginfo_t of_child(pid_t child, int status) {
    siginfo_t info = {.si_signo = SIGCHLD, .si_pid = child, .si_uid = __USER};
    if (WIFEXITED(status))
        info.si_code = CLD_EXITED, info.si_status = WEXITSTATUS(status);
    else if (WIFCONTINUED(status))
        info.si_code = CLD_CONTINUED, info.si_status = SIGCONT;
    else if (WIFSTOPPED(status))
        info.si_code = CLD_STOPPED, info.si_status = WSTOPSIG(status);
    else
        info.si_code = CLD_KILLED, info.si_status = WTERMSIG(status);
    return info;
}

/* A signal's origin is a value, above its cause, above the sender's id. */
static void describe(siginfo_t *info, int number, long origin) {
    enum { BY_KILL, BY_QUEUE, BY_THREAD_KILL, BY_KERNEL, BY_CHILD };
    int sender = origin & 0x1fff, cause = origin >> 13 & 7, value = origin >> 16;
    int code = cause == BY_QUEUE ? SI_QUEUE : cause == BY_THREAD_KILL ? SI_TKILL : SI_USER;
    if (cause == BY_CHILD)
        *info = of_child(sender, value);
    else if (cause == BY_KERNEL)
        *info = (siginfo_t){.si_signo = number, .si_code = SI_KERNEL};
    else
        *info = (siginfo_t){.si_signo = number, .si_code = code, .si_pid = sender, .si_uid = __USER, .si_value.sival_int = value};
}

/* The machine diverts a thread here to handle a signal. */
static void run_handler(handler run, int number, long origin, sigset_t mask) {
    struct handling next = {run, number, origin, mask};
    do {
        siginfo_t info;
        describe(&info, next.number, next.origin);
        next.run(next.number, &info, NULL);
    } while (__signal_return(next.mask, &next));
}

int sigaction(int number, const struct sigaction *next, struct sigaction *previous) {
    return __sigaction(number, next, previous, run_handler);
}

__sighandler_t signal(int number, __sighandler_t run) {
    struct sigaction action = {.sa_handler = run, .sa_flags = SA_RESTART};
    return sigaction(number, &action, &action) ? SIG_ERR : action.sa_handler;
}

int killpg(pid_t group, int number) { return kill(-group, number); }

int sigqueue(pid_t process, int number, union sigval value) { return __sigqueue(process, number, (long)value.sival_ptr); }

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

int sigtimedwait(const sigset_t *set, siginfo_t *info, const struct timespec *limit) {
    long origin;
    int number = __sigtimedwait(*set, &origin, limit);
    if (info && number > 0) {
        describe(info, number, origin);
        if (info->si_code == SI_TKILL) /* as glibc reports it */
            info->si_code = SI_USER;
    }
    return number;
}

int sigwaitinfo(const sigset_t *set, siginfo_t *info) { return sigtimedwait(set, info, NULL); }

int sigwait(const sigset_t *set, int *number) {
    long origin;
    *number = __sigwait(*set, &origin);
    return 0;
}

int waitid(idtype_t sort, id_t id, siginfo_t *info, int options) {
    if (sort > P_PGID || (sort == P_PID && (pid_t)id <= 0) || !(options & (WEXITED | WSTOPPED | WCONTINUED)))
        return invalid(0);
    int status;
    pid_t child = __waitid(sort == P_ALL ? WAIT_ANY : sort == P_PID ? id : -id, &status, options);
    if (info)
        *info = child > 0 ? of_child(child, status) : (siginfo_t){0};
    return child < 0 ? -1 : 0;
}

/* The thread that keeps a process's alarm. It ends inside the call. */
static void alarm_clock(void) {
    for (;;)
        __keep_alarm();
}

/* What was left is rounded to the nearest second, but never to none. */
unsigned alarm(unsigned seconds) {
    long left = __set_alarm(seconds * 1000000000L, 0, alarm_clock);
    return (left + 500000000) / 1000000000 + (left > 0) * (left < 500000000);
}

unsigned __format1_alarm(unsigned seconds) { return (__set_alarm(seconds * 1000000000L, 0, alarm_clock) + 999999999) / 1000000000; }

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
