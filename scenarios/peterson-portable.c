// topic: hardware-and-memory
// order: 60
// machine: -model weak
// check: -model sc => exclusion=holds assertions=holds
// check: -model tso => exclusion=holds assertions=holds
// check: -model pso => exclusion=holds assertions=holds
// check: => exclusion=holds assertions=holds progress=holds starvation-free=holds

// Peterson's lock for every memory model. Two
// fences keep the threads apart, and two more
// keep the guarded data inside the section.
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

volatile int flag[2]; // who wants to enter
volatile int turn;    // who wins a tie
int inside;           // the guarded data

void lock(int me) {
  int other = 1 - me;
  flag[me] = 1;
  mfence(); // the flag before the turn
  turn = other;
  mfence(); // both before the loads
  while (flag[other] && turn == other)
    ; // wait
  mfence(); // no stale data from here on
}

void unlock(int me) {
  mfence(); // the data before the flag
  flag[me] = 0;
}

void *worker(void *arg) {
  int me = (long)arg;
  for (;;) {
    noncritical();
    cs_request();
    lock(me);
    cs_enter(0); // the critical section
    inside++;
    assert(inside == 1);
    inside--;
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
