// topic: software-locks
// order: 140
// check: => exclusion=violated

// A tie now goes to the lower id. But a
// thread that has drawn its ticket and not
// yet stored it seems to have none.
#include <pthread.h>
#include <molinete.h>

#define THREADS 2
#define ROUNDS 2 // tickets grow without end

volatile int ticket[THREADS]; // 0 is none

int highest(void) {
  int most = 0;
  for (int j = 0; j < THREADS; j++) {
    int t = ticket[j];
    if (t > most)
      most = t;
  }
  return most;
}

int ahead(int j, int me, int mine) {
  int t = ticket[j];
  return t != 0 &&
         (t < mine || (t == mine && j < me));
}

void lock(int me) {
  int mine = highest() + 1;
  ticket[me] = mine;
  for (int j = 0; j < THREADS; j++)
    while (j != me && ahead(j, me, mine))
      ; // wait
}

void unlock(int me) {
  ticket[me] = 0;
}

void *worker(void *arg) {
  int me = (long)arg;
  for (int i = 0; i < ROUNDS; i++) {
    noncritical();
    cs_request();
    lock(me);
    cs_enter(0); // the critical section
    cs_leave(0);
    unlock(me);
  }
  return NULL;
}

int main(void) {
  pthread_t t[THREADS];
  for (long i = 0; i < THREADS; i++)
    pthread_create(&t[i], NULL, worker,
                   (void *)i);
  for (int i = 0; i < THREADS; i++)
    pthread_join(t[i], NULL);
}
