// topic: software-locks
// order: 150
// sizes: pso,weak ROUNDS=1
// check: => exclusion=holds progress=holds starvation-free=holds
// check: -model tso => exclusion=violated

// Lamport's bakery. A thread says when it is
// drawing a ticket, and nobody compares with
// it until it has finished.
#include <pthread.h>
#include <molinete.h>

#define THREADS 2
#define ROUNDS 2 // tickets grow without end

volatile int choosing[THREADS];
volatile int ticket[THREADS]; // 0 is none

int highest(void) {
  int most = 0;
  for (int j = 0; j < THREADS; j++) {
    int t = ticket[j];
    if (t > most)
      most = t;
  }
  return most;
}

int ahead(int j, int me, int mine) {
  int t = ticket[j];
  return t != 0 &&
         (t < mine || (t == mine && j < me));
}

void lock(int me) {
  choosing[me] = 1;
  int mine = highest() + 1;
  ticket[me] = mine;
  choosing[me] = 0;
  for (int j = 0; j < THREADS; j++) {
    if (j == me)
      continue;
    while (choosing[j])
      ; // let it finish drawing
    while (ahead(j, me, mine))
      ; // wait
  }
}

void unlock(int me) {
  ticket[me] = 0;
}

void *worker(void *arg) {
  int me = (long)arg;
  for (int i = 0; i < ROUNDS; i++) {
    noncritical();
    cs_request();
    lock(me);
    cs_enter(0); // the critical section
    cs_leave(0);
    unlock(me);
  }
  return NULL;
}

int main(void) {
  pthread_t t[THREADS];
  for (long i = 0; i < THREADS; i++)
    pthread_create(&t[i], NULL, worker,
                   (void *)i);
  for (int i = 0; i < THREADS; i++)
    pthread_join(t[i], NULL);
}
