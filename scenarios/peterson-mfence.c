// topic: hardware-and-memory
// order: 50
// machine: -model tso
// check: => exclusion=holds progress=holds starvation-free=holds
// check: -model pso => exclusion=violated

// Peterson's lock, mended for x86. Without
// the fence, a thread may read the other's
// flag while its own is still in its buffer.
// On PSO the two stores can also swap, so
// one fence is not enough.
#include <pthread.h>
#include <molinete.h>

volatile int flag[2]; // who wants to enter
volatile int turn;    // who wins a tie

void lock(int me) {
  int other = 1 - me;
  flag[me] = 1; // I want to enter,
  turn = other; // but you go first.
  mfence();     // Let both reach memory.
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
