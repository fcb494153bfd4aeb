// topic: software-locks
// order: 10
// check: => exclusion=violated progress=holds

// A lock must keep two threads from being in
// the critical section together. This one
// keeps nobody waiting, and nobody out.
#include <pthread.h>
#include <molinete.h>

void lock(int me) {
}

void unlock(int me) {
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
