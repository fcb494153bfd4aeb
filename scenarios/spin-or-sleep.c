// topic: locks-in-the-os
// order: 50
// machine: -cores 1 -sched rr -quantum 10
// check: => exclusion=holds assertions=holds deadlock-free=holds
// check: -D SPIN=0 => exclusion=holds assertions=holds deadlock-free=holds

// On one core the holder cannot run while
// another thread spins, so the spinner wastes
// its whole quantum. Play it, then set SPIN
// to 0 and compare the cycles.
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define SPIN 1
#define ROUNDS 3
#define WORK 6 // additions in each round

int total;

#if SPIN
pthread_spinlock_t l;
void setup(void) { pthread_spin_init(&l, 0); }
void lock(void) { pthread_spin_lock(&l); }
void unlock(void) { pthread_spin_unlock(&l); }
#else
pthread_mutex_t l;
void setup(void) { pthread_mutex_init(&l, 0); }
void lock(void) { pthread_mutex_lock(&l); }
void unlock(void) { pthread_mutex_unlock(&l); }
#endif

void *worker(void *arg) {
  for (int i = 0; i < ROUNDS; i++) {
    cs_request();
    lock();
    cs_enter(0);
    for (int j = 0; j < WORK; j++)
      total++;
    cs_leave(0);
    unlock();
  }
  return NULL;
}

int main(void) {
  setup();
  pthread_t a, b;
  pthread_create(&a, NULL, worker, NULL);
  pthread_create(&b, NULL, worker, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  assert(total == 2 * ROUNDS * WORK);
}
