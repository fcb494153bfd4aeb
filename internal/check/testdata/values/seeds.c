// check: -D USE=0 => assertions=holds|unknown
// check: -D USE=1 => assertions=holds|unknown
// check: -D USE=2 => assertions=holds|unknown
// check: -D USE=3 => assertions=violated
// check: -D USE=4 => assertions=violated
// check: -D USE=5 => assertions=violated
// check: -D USE=6 => assertions=violated
// No violation is claimed that needs equal seeds to give different numbers.
#include <assert.h>
#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/msg.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

int first;

int main(void) {
#if USE == 0
    unsigned seed = time(NULL);
    srand(seed), first = rand() % 4, srand(seed);
    assert(rand() % 4 == first);
#elif USE == 1
    unsigned a = 7, b = 7;
    first = rand_r(&a) % 4;
    assert(rand_r(&b) % 2 == first % 2);
#elif USE == 2
    int status;
    if (fork() == 0) exit(rand() % 3);
    wait(&status);
    assert(rand() % 3 == status >> 8);
#elif USE == 3
    srand(1), first = rand() % 4, srand(2);
    assert(rand() % 4 == first);
#elif USE == 4
    srand(time(NULL)), first = rand() % 4, srand(time(NULL));
    assert(rand() % 4 == first);
#elif USE == 5
    srand(1), first = rand() % 4, srand(1);
    assert(rand() % 4 != first);
#elif USE == 6
    unsigned seed = 7;
    first = rand_r(&seed) % 4;
    assert(rand_r(&seed) % 4 == first);
#endif
}
