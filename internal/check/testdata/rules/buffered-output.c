// check: -outputs -D CASE=1 => outputs=2
// check: -outputs -D CASE=2 => outputs=3
// check: -outputs -D CASE=3 => outputs=1000
// check: -outputs -D CASE=4 => outputs=4
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

volatile int done;

void *worker(void *arg) {
    for (int i = 0; i < 2; i++) printf("%d", i);
    done = 1;
    return 0;
}

int main(void) {
    pthread_t t;
#if CASE == 1 // fork copies an unfinished line
    printf("a");
    printf(fork() ? "p\n" : "c\n");
    wait(0);
#elif CASE == 2 // the end of main cuts a thread off
    pthread_create(&t, 0, worker, 0);
#elif CASE == 3 // a loop that prints has no end of texts
    pthread_create(&t, 0, worker, 0);
    while (!done) puts("waiting");
#else // a random value that is only printed
    usleep(rand() % 100000);
    printf("%d\n", rand() % 4);
#endif
}
