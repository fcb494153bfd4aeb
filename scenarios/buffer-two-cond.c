// topic: condition-variables
// order: 60
// scene: buffer buffer
// check: => assertions=holds deadlock-free=holds race-free=holds
// check: -spurious => assertions=holds deadlock-free=holds race-free=holds

// Producers wait for room and consumers for
// items, each on a condition of their own, so
// a signal always wakes the right side. Each
// tests again when it wakes.
#include <assert.h>
#include <pthread.h>

#define SLOTS 2
#define ITEMS 2 // for each thread

int buffer[SLOTS];
int in, out, count;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t room = PTHREAD_COND_INITIALIZER;
pthread_cond_t item = PTHREAD_COND_INITIALIZER;

void *producer(void *arg) {
  for (int i = 1; i <= ITEMS; i++) {
    pthread_mutex_lock(&m);
    while (count == SLOTS)
      pthread_cond_wait(&room, &m);
    buffer[in] = i;
    in = (in + 1) % SLOTS;
    count++;
    pthread_cond_signal(&item);
    pthread_mutex_unlock(&m);
  }
  return NULL;
}

void *consumer(void *arg) {
  for (int i = 1; i <= ITEMS; i++) {
    pthread_mutex_lock(&m);
    while (count == 0)
      pthread_cond_wait(&item, &m);
    int slot = out;
    assert(buffer[slot] != 0);
    buffer[slot] = 0;
    out = (slot + 1) % SLOTS;
    count--;
    pthread_cond_signal(&room);
    pthread_mutex_unlock(&m);
  }
  return NULL;
}

int main(void) {
  pthread_t t[4];
  pthread_create(&t[0], 0, producer, 0);
  pthread_create(&t[1], 0, producer, 0);
  pthread_create(&t[2], 0, consumer, 0);
  pthread_create(&t[3], 0, consumer, 0);
  for (int i = 0; i < 4; i++)
    pthread_join(t[i], NULL);
}
