// topic: hardware-and-memory
// order: 40
// machine: -model weak
// check: -model pso => assertions=holds
// check: => assertions=violated

// The fence puts the two stores in order. On
// a weak machine loads can swap too, so the
// reader may see the new flag and old data.
// Fences come in pairs.
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

volatile int data, ready;

void *writer(void *arg) {
  data = 42;
  mfence(); // the data goes first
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
