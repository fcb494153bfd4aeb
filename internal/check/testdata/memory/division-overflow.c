// check: -D USE=0 => fault-free=violated
// check: -D USE=1 => fault-free=violated
// check: -D USE=2 => fault-free=violated
// check: -D USE=3 => fault-free=holds
// The quotient is only printed, and the division still traps.
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

int least = INT_MIN;
long lowest = LONG_MIN;
atomic_int by = 1;

void *flip(void *arg) { return by = -1, by = 1, NULL; }

int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, flip, NULL);
    if (USE == 0) printf("%d\n", least / by);
    if (USE == 1) printf("%d\n", least % by);
    if (USE == 2) printf("%ld\n", lowest / by);
    if (USE == 3) printf("%ld %u %d\n", (long)least / by, (unsigned)least / by, (least + 1) / by);
    pthread_join(t, NULL);
}
