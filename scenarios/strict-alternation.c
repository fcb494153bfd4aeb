// topic: software-locks
// order: 50
// check: => exclusion=holds progress=violated

// The threads take turns. A thread that does
// not want its turn holds the other up, even
// though the section is empty.
#include <pthread.h>
#include <molinete.h>

volatile int turn;

void lock(int me) {
  while (turn != me)
    ; // wait
}

void unlock(int me) {
  turn = 1 - me; // your turn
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
