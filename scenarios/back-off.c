// topic: software-locks
// order: 80
// check: => exclusion=holds deadlock-free=holds progress=violated

// A waiting thread lowers its flag for a
// moment, so there is always a way out. But
// if both keep in step, neither takes it:
// a livelock.
#include <pthread.h>
#include <molinete.h>

volatile int flag[2]; // who wants to enter

void lock(int me) {
  flag[me] = 1;
  while (flag[1 - me]) {
    flag[me] = 0; // step aside,
    flag[me] = 1; // and try again
  }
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
