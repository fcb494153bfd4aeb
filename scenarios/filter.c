// topic: software-locks
// order: 110
// sizes: tso,pso THREADS=2
// sizes: weak THREADS=2 -buffer=2
// check: => exclusion=holds progress=holds starvation-free=holds

// Peterson's lock for more threads. There
// are THREADS - 1 levels to climb, and each
// holds back the last thread to reach it.
#include <pthread.h>
#include <molinete.h>

#define THREADS 3

volatile int level[THREADS]; // by thread
volatile int last[THREADS];  // by level

// Is another thread this high, or higher?
int rival(int me, int l) {
  for (int j = 0; j < THREADS; j++)
    if (j != me && level[j] >= l)
      return 1;
  return 0;
}

void lock(int me) {
  for (int l = 1; l < THREADS; l++) {
    level[me] = l;
    last[l] = me;
    while (last[l] == me && rival(me, l))
      ; // wait
  }
}

void unlock(int me) {
  level[me] = 0;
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
  pthread_t t[THREADS];
  for (long i = 0; i < THREADS; i++)
    pthread_create(&t[i], NULL, worker,
                   (void *)i);
  for (int i = 0; i < THREADS; i++)
    pthread_join(t[i], NULL);
}
