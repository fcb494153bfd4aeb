// topic: software-locks
// order: 60
// check: => exclusion=violated

// Each thread has a flag, so no turns are
// needed. But it raises its flag only after
// looking, and both can look first.
#include <pthread.h>
#include <molinete.h>

volatile int flag[2]; // who is inside

void lock(int me) {
  while (flag[1 - me])
    ; // wait
  flag[me] = 1;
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
