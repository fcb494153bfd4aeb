// topic: hardware-and-memory
// order: 150
// check: => exclusion=holds progress=holds starvation-free=violated

// Looking and taking are two steps again. But
// store_conditional fails if anyone has
// written the word since load_linked.
#include <pthread.h>
#include <molinete.h>

#define THREADS 2

volatile int taken;

void lock(void) {
  do {
    while (load_linked(&taken))
      ; // spin
  } while (!store_conditional(&taken, 1));
}

void unlock(void) {
  taken = 0;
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
