// topic: hardware-and-memory
// order: 30
// machine: -model pso
// check: -model sc => assertions=holds
// check: -model tso => assertions=holds
// check: => assertions=violated
// check: -model weak => assertions=violated

// Write the data, then raise a flag. That
// works if stores reach memory in order, as
// on x86. On PSO the flag can overtake.
#include <assert.h>
#include <pthread.h>

volatile int data, ready;

void *writer(void *arg) {
  data = 42;
  ready = 1;
  return NULL;
}

void *reader(void *arg) {
  while (!ready)
    ; // wait
  assert(data == 42);
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, writer, NULL);
  pthread_create(&b, NULL, reader, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
