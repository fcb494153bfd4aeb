// topic: software-locks
// order: 90
// sizes: weak -buffer=2
// check: => exclusion=holds progress=holds starvation-free=holds
// check: -model tso => exclusion=violated

// Dekker's lock backs off too, but the turn
// says who must, so the threads cannot keep
// in step. Whoever leaves gives the turn up.
#include <pthread.h>
#include <molinete.h>

volatile int flag[2]; // who wants to enter
volatile int turn;    // who may insist

void lock(int me) {
  int other = 1 - me;
  flag[me] = 1;
  while (flag[other]) {
    if (turn == other) {
      flag[me] = 0; // step aside
      while (turn == other)
        ; // until it is my turn
      flag[me] = 1;
    }
  }
}

void unlock(int me) {
  turn = 1 - me;
  flag[me] = 0;
}

void *worker(void *arg) {
  int me = (long)arg;
  for (;;) {
    noncritical();
    cs_request();
    lock(me);
    cs_enter(0); // the critical section
    cs_leave(0);
    unlock(me);
  }
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, worker, (void *)0);
  pthread_create(&b, NULL, worker, (void *)1);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
