// topic: condition-variables
// order: 20
// check: => deadlock-free=holds race-free=holds assertions=holds
// check: -spurious => deadlock-free=holds race-free=holds assertions=holds

// The parent sleeps until its child is done.
// The flag remembers an early signal, and the
// mutex keeps the child from signalling
// between the test and the wait.
#include <assert.h>
#include <pthread.h>

int result, done;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;

void *child(void *arg) {
  result = 42;
  pthread_mutex_lock(&m);
  done = 1;
  pthread_cond_signal(&c);
  pthread_mutex_unlock(&m);
  return NULL;
}

int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, child, NULL);
  pthread_mutex_lock(&m);
  while (!done)
    pthread_cond_wait(&c, &m);
  pthread_mutex_unlock(&m);
  assert(result == 42);
  pthread_join(t, NULL); // only tidies up
}
