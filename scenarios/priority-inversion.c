// topic: locks-in-the-os
// order: 60
// machine: -cores 1 -sched priority
// check: => exclusion=holds progress=violated
// check: -D BLOCKING=1 => exclusion=holds progress=holds

// The high thread spins on a lock that the
// low one holds. There is one core, and it
// goes to the higher thread, so the lock is
// never freed. Set BLOCKING to 1 to mend it.
#include <pthread.h>
#include <molinete.h>

#define BLOCKING 0

#if BLOCKING
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
void lock(void) { pthread_mutex_lock(&m); }
void unlock(void) { pthread_mutex_unlock(&m); }
#else
volatile int taken;
void lock(void) {
  while (test_and_set(&taken))
    ; // spin
}
void unlock(void) { taken = 0; }
#endif

void *high(void *arg) {
  set_priority(1);
  cs_request();
  lock();
  cs_enter(0);
  cs_leave(0);
  unlock();
  return NULL;
}

void *low(void *arg) {
  pthread_t t;
  lock();
  cs_enter(0);
  pthread_create(&t, NULL, high, NULL);
  cs_leave(0);
  unlock();
  pthread_join(t, NULL);
  return NULL;
}

int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, low, NULL);
  pthread_join(t, NULL);
}
