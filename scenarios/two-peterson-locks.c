// topic: deadlock
// order: 20
// sizes: weak -buffer=2
// check: => deadlock-free=violated exclusion=holds

// Each of these Peterson locks is correct.
// Taken in opposite orders they still
// deadlock, and the threads look busy.
#include <pthread.h>
#include <molinete.h>

struct peterson {
  volatile int flag[2];
  volatile int turn;
} p, q;

void lock(struct peterson *l, int me) {
  int other = 1 - me;
  l->flag[me] = 1;
  l->turn = other;
  while (l->flag[other] && l->turn == other)
    ; // wait
  cs_enter(l == &q); // p guards 0, q guards 1
}

void unlock(struct peterson *l, int me) {
  cs_leave(l == &q);
  l->flag[me] = 0;
}

void *worker(void *arg) {
  int me = (long)arg;
  struct peterson *first = me ? &q : &p;
  struct peterson *second = me ? &p : &q;
  lock(first, me);
  lock(second, me);
  unlock(second, me);
  unlock(first, me);
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, worker, (void *)0);
  pthread_create(&b, NULL, worker, (void *)1);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
