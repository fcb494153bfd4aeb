// topic: locks-in-the-os
// order: 70
// scene: buffer buffer
// check: => deadlock-free=violated assertions=holds

// Each side sleeps when it cannot go on, and
// the other wakes it. But a wake-up that
// comes between the test and park() is lost,
// and in the end both sleep.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <molinete.h>

#define SLOTS 2
#define ITEMS 3

#define CONSUMER 1 // the threads' numbers
#define PRODUCER 2

int buffer[SLOTS];
atomic_int count;

void *consumer(void *arg) {
  for (int i = 0; i < ITEMS; i++) {
    while (count == 0)
      park();
    assert(buffer[i % SLOTS] == i + 1);
    if (count-- == SLOTS) // it was full
      unpark(PRODUCER);
  }
  return NULL;
}

void *producer(void *arg) {
  for (int i = 0; i < ITEMS; i++) {
    while (count == SLOTS)
      park();
    buffer[i % SLOTS] = i + 1;
    if (count++ == 0) // it was empty
      unpark(CONSUMER);
  }
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, consumer, NULL);
  pthread_create(&b, NULL, producer, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
