// check: -D CASE=1 => rule(1)=violated rule(2)=holds
// check: -D CASE=2 -props rules -timeout 60s => rule(1)=violated
// check: -D CASE=3 => rule(1)=violated rule(2)=holds
// check: -D CASE=4 => rule(1)=holds rule(2)=violated rule(3)=holds
// check: -D CASE=5 => rule(1)=holds
// check: -D CASE=5 -model tso => rule(1)=violated
// check: -D CASE=6 => rule(1)=holds rule(2)=violated
// What a rule reads is never left out, though nothing in the program depends on it.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

pthread_mutex_t m;
struct { int n; } seen;
int flag;

void *worker(void *arg) {
#if CASE == 1 // a random value that is only printed
    // rule: always seen.n != 40
    // rule: possible inside(roll, die == 5)
    int die = rand() % 6;
    seen.n = rand() % 50;
    // begin roll
    printf("%d %d\n", die, seen.n);
    // end roll
#elif CASE == 2 // a counter that is only printed
    // rule: always seen.n < 30000
    for (;;) printf("%d\n", seen.n++);
#elif CASE == 3 // a value that lasts only while a lock is held
    // rule: always flag == 0
    // rule: at end flag == 0
    pthread_mutex_lock(&m);
    flag = 1;
    flag = 0;
    pthread_mutex_unlock(&m);
#elif CASE == 4 // what main does alone is not watched, but it can be what something leads to
    // rule: always flag != 7
    // rule: possible flag == 8
    // rule: seen.n == 1 leads to flag == 8
    seen.n = 1;
#elif CASE == 5 // a rule sees memory, not the store buffer
    // rule: always !inside(after) || seen.n == 1
    seen.n = 1;
    // begin after
    // end after
#elif CASE == 6 // a thread that ends never gets there
    // rule: whoever enters worker gets to last
    // rule: whoever enters last gets to worker
    // begin last
    // end last
#endif
    return 0;
}

int main(void) {
    pthread_t t;
    flag = 7;
    flag = 0;
    pthread_create(&t, 0, worker, 0);
    pthread_join(t, 0);
    flag = 8;
    flag = 0;
    while (CASE == 4 || CASE == 6) puts("again");
}
