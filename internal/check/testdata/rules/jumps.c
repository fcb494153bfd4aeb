// check: => rule(1)=holds rule(2)=holds rule(3)=holds rule(4)=holds rule(5)=holds rule(6)=holds rule(7)=holds rule(8)=holds
// check: -O => rule(1)=holds rule(2)=holds rule(3)=holds rule(4)=holds rule(5)=holds rule(6)=holds rule(7)=holds rule(8)=holds
// Every way into and out of a place. The stage says where the worker is.
#include <molinete.h>
#include <pthread.h>

// rule: always !(inside(loop) && stage != 1)
// rule: always !(inside(chosen) && stage != 2) && !(stage == 2 && deep && !inside(chosen))
// rule: possible inside(chosen) && deep
// rule: always !(inside(early) && stage != 3)
// rule: always inside(down) <= 1 && !(inside(down) && stage != 4)
// rule: possible inside(down, n == 2) && inside(down, n == 0)
// rule: always inside(first) + inside(second) == 1 || stage != 5
// rule: always !(inside(last) && ended)

volatile int stage, deep, ended;

int find(void) {
    // begin early
    if (choose(2)) return 1;
    // end early
    return 0;
}

void down(int n) {
    if (n > 0) down(n - 1);
} // end down

void *worker(void *arg) {
    stage = 1;
    for (int i = 0; i < 2; i++) {
        // begin loop
        int way = choose(4);
        if (way == 0) break;
        if (way == 1) continue;
        if (way == 2) goto out;
        // end loop
    }
out:
    stage = 2;
    switch (choose(3)) {
    case 0:
        // begin chosen
        deep = 0;
    case 1:
        deep = 1;
        deep = 0;
        // end chosen
        break;
    }
    stage = 3;
    find();
    stage = 4;
    down(2);
    // begin first
    stage = 5;
    // end first
    // begin second
    stage = 6;
    // end second
    // begin last
    pthread_exit(0);
    // end last
}

void *idle(void *arg) { return 0; }

int main(void) {
    pthread_t t, other;
    pthread_create(&other, 0, idle, 0);
    pthread_create(&t, 0, worker, 0);
    pthread_join(t, 0);
    ended = 1;
    pthread_join(other, 0);
}
