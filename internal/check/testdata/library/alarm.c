// check: => deadlock-free=holds termination=holds outcomes(rounds)=0,1,2
#include <signal.h>
#include <unistd.h>
volatile int rang, rounds;
void ring(int number) { rang = 1; }
int main(void) {
    signal(SIGALRM, ring);
    alarm(1);
    while (!rang)
        if (rounds < 2)
            rounds++;
}
