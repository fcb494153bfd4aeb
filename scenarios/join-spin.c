// topic: condition-variables
// order: 10
// check: => deadlock-free=holds assertions=holds termination=holds

// The parent waits for its child by looking
// at a flag again and again. It works here,
// but burns a core for as long as it waits.
#include <assert.h>
#include <pthread.h>

volatile int result, done;

void *child(void *arg) {
  result = 42;
  done = 1;
  return NULL;
}

int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, child, NULL);
  while (!done)
    ; // spin
  assert(result == 42);
  pthread_join(t, NULL); // only tidies up
}
