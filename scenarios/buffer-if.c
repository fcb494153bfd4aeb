// topic: condition-variables
// order: 40
// scene: buffer slot
// check: => assertions=violated

// A signal only makes a waiter ready to run.
// Before it has the mutex again, another
// consumer may take the item, and with "if"
// it does not look a second time.
#include <assert.h>
#include <pthread.h>

#define ITEMS 1 // for each consumer

int slot; // 0 is empty
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;

void *producer(void *arg) {
  for (int i = 1; i <= 2 * ITEMS; i++) {
    pthread_mutex_lock(&m);
    if (slot != 0)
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
    if (slot == 0)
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
