// topic: semaphores
// order: 20
// check: => assertions=holds deadlock-free=holds race-free=holds

// A semaphore of 0 puts two threads in order.
// Unlike a condition it keeps an early post,
// so it needs neither a flag nor a mutex.
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>

int result;
sem_t done;

void *child(void *arg) {
  result = 42;
  sem_post(&done);
  return NULL;
}

int main(void) {
  pthread_t t;
  sem_init(&done, 0, 0);
  pthread_create(&t, NULL, child, NULL);
  sem_wait(&done);
  assert(result == 42);
  pthread_join(t, NULL);
}
