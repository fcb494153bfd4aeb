// check: => fault-free=holds deadlock-free=holds
// Handlers that follow each other for ever do not pile up on the stack.
#include <signal.h>
#include <stdio.h>
#include <unistd.h>
pid_t child;
void answer(int number) {
    puts("back to you");
    kill(child ? child : getppid(), SIGUSR1);
}
int main(void) {
    sigset_t all, none;
    sigfillset(&all), sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &all, NULL);
    signal(SIGUSR1, answer);
    if ((child = fork()))
        kill(child, SIGUSR1);
    sigprocmask(SIG_SETMASK, &none, NULL);
    for (;;)
        pause();
}
