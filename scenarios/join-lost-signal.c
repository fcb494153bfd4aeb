// topic: condition-variables
// order: 30
// check: => deadlock-free=violated

// Without the mutex, the child can signal
// after the parent has tested the flag, and
// before it waits. A condition keeps no
// signal that nobody is waiting for.
#include <pthread.h>

int done;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;

void *child(void *arg) {
  done = 1;
  pthread_cond_signal(&c);
  return NULL;
}

int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, child, NULL);
  pthread_mutex_lock(&m);
  while (!done)
    pthread_cond_wait(&c, &m);
  pthread_mutex_unlock(&m);
  pthread_join(t, NULL); // only tidies up
}
