// topic: messages-and-processes
// order: 60
// check: => deadlock-free=violated

// Each thread will send as soon as it has
// received. A message is a resource too, and
// each waits for one that only the other can
// make.
#include <pthread.h>
#include <stdio.h>
#include <molinete.h>

void *worker(void *arg) {
  int me = thread_id(); // 1 or 2
  int other = 3 - me;
  int heard = mol_receive(other);
  mol_post(other, me); // does not wait
  printf("%d heard %d\n", me, heard);
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, worker, NULL);
  pthread_create(&b, NULL, worker, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
