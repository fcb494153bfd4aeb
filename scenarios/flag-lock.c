// topic: software-locks
// order: 30
// check: => exclusion=violated

// Wait until the lock is free, then take it.
// But seeing and taking are two steps, and
// both threads can see it free.
#include <pthread.h>
#include <molinete.h>

volatile int taken;

void lock(int me) {
  while (taken)
    ; // wait
  taken = 1;
}

void unlock(int me) {
  taken = 0;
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
