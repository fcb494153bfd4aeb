// topic: condition-variables
// order: 50
// scene: buffer slot
// check: => assertions=holds deadlock-free=violated

// With "while", nobody takes from an empty
// slot. But both sides share one condition,
// so a consumer's signal may wake the other
// consumer, and then all go to sleep.
#include <assert.h>
#include <pthread.h>

#define ITEMS 1 // for each consumer

int slot; // 0 is empty
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;

void *producer(void *arg) {
  for (int i = 1; i <= 2 * ITEMS; i++) {
    pthread_mutex_lock(&m);
    while (slot != 0)
      pthread_cond_wait(&c, &m);
    slot = i;
    pthread_cond_signal(&c);
    pthread_mutex_unlock(&m);
  }
  return NULL;
}

void *consumer(void *arg) {
  for (int i = 1; i <= ITEMS; i++) {
    pthread_mutex_lock(&m);
    while (slot == 0)
      pthread_cond_wait(&c, &m);
    assert(slot != 0);
    slot = 0;
    pthread_cond_signal(&c);
    pthread_mutex_unlock(&m);
  }
  return NULL;
}

int main(void) {
  pthread_t t[3];
  pthread_create(&t[0], 0, producer, 0);
  pthread_create(&t[1], 0, consumer, 0);
  pthread_create(&t[2], 0, consumer, 0);
  for (int i = 0; i < 3; i++)
    pthread_join(t[i], NULL);
}
