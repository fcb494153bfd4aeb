// topic: races
// order: 60
// scene: general
// check: => assertions=violated race-free=violated

// To print, move the queue's tail on and put
// the document there. Two threads that do so
// at once may pick the same place.
#include <assert.h>
#include <pthread.h>

int queue[2];
int tail = -1; // the last place in use

void *submit(void *arg) {
  int document = (long)arg;
  tail = tail + 1;
  queue[tail] = document;
  return NULL;
}

int queued(int document) {
  return queue[0] == document ||
         queue[1] == document;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, submit, (void *)1);
  pthread_create(&b, NULL, submit, (void *)2);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  assert(queued(1) && queued(2));
}
