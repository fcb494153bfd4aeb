// topic: software-locks
// order: 100
// sizes: weak -buffer=2
// check: => exclusion=holds progress=holds starvation-free=holds
// check: -model tso => exclusion=violated
// check: -model tso -cores 1 => exclusion=holds

// Peterson's lock for two threads needs only
// loads and stores, but it needs them to
// reach memory in program order.
#include <pthread.h>
#include <molinete.h>

volatile int flag[2]; // who wants to enter
volatile int turn;    // who wins a tie

void lock(int me) {
  int other = 1 - me;
  flag[me] = 1; // I want to enter,
  turn = other; // but you go first.
  while (flag[other] && turn == other)
    ; // wait
}

void unlock(int me) {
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
