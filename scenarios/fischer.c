// topic: software-locks
// order: 160
// check: => exclusion=holds progress=holds starvation-free=violated
// check: -D PAUSE=2 => exclusion=violated
// check: -D PAUSE=1 => exclusion=violated
// check: -D WRITE=1 -D PAUSE=2 -D THREADS=3 => exclusion=holds progress=holds

// Write your name, pause, and see if it is
// still there. If the pause is longer than
// any write can take, every rival has written
// by then. Try making PAUSE equal to WRITE.
#include <pthread.h>
#include <molinete.h>

#define THREADS 2
#define WRITE 2 // ticks, at most
#define PAUSE 3 // ticks, at least

volatile int owner; // 0 is nobody

void lock(void) {
  int me = thread_id();
  do {
    while (owner != 0)
      ; // wait
    mol_deadline(WRITE); // met by pausing
    if (owner == 0)
      owner = me;
    mol_pause(PAUSE);
  } while (owner != me);
}

void unlock(void) {
  owner = 0;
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
