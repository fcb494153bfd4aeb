// check: => deadlock-free=violated
// check: -D SUSPENDS=1 => deadlock-free=holds termination=holds outcomes(arrived)=1
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>
#define SUSPENDS 0
volatile sig_atomic_t arrived;
void note(int number) { arrived = 1; }
int main(void) {
    sigset_t set, old;
    sigfillset(&set);
    signal(SIGUSR1, note);
    if (SUSPENDS)
        sigprocmask(SIG_BLOCK, &set, &old);
    if (fork() == 0)
        return kill(getppid(), SIGUSR1);
    while (!arrived)
        SUSPENDS ? sigsuspend(&old) : pause();
    wait(NULL);
}
