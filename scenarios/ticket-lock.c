// topic: hardware-and-memory
// order: 170
// check: => exclusion=holds progress=holds starvation-free=holds
// check: -D THREADS=3 => exclusion=holds starvation-free=holds

// fetch_and_add gives each thread a ticket of
// its own, and they are served in order. No
// more than THREADS tickets are ever out, so
// the numbers can go round.
#include <pthread.h>
#include <molinete.h>

#define THREADS 2

volatile int next;    // ticket to hand out
volatile int serving; // ticket that may enter

void lock(void) {
  int mine = fetch_and_add(&next, 1);
  if (mine == THREADS - 1) // wind it back
    fetch_and_add(&next, -THREADS);
  while (serving != mine % THREADS)
    ; // spin
}

void unlock(void) {
  serving = (serving + 1) % THREADS;
}

void *worker(void *arg) {
  for (;;) {
    noncritical();
    cs_request();
    lock();
    cs_enter(0); // the critical section
    cs_leave(0);
    unlock();
  }
}

int main(void) {
  pthread_t t[THREADS];
  for (int i = 0; i < THREADS; i++)
    pthread_create(&t[i], NULL, worker, NULL);
  for (int i = 0; i < THREADS; i++)
    pthread_join(t[i], NULL);
}
