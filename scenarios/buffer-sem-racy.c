// topic: semaphores
// order: 40
// scene: buffer buffer
// check: => race-free=violated assertions=violated

// Two semaphores count the empty and the full
// slots. With two empty, both producers get
// past, and nothing guards in.
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>

#define SLOTS 2
#define ITEMS 2 // for each producer

int buffer[SLOTS];
int in, out;
sem_t empty, full;

void *producer(void *arg) {
  for (int i = 1; i <= ITEMS; i++) {
    sem_wait(&empty);
    int slot = in;
    buffer[slot] = i;
    in = (slot + 1) % SLOTS;
    sem_post(&full);
  }
  return NULL;
}

void *consumer(void *arg) {
  for (int i = 1; i <= 2 * ITEMS; i++) {
    sem_wait(&full);
    int slot = out;
    assert(buffer[slot] != 0);
    buffer[slot] = 0;
    out = (slot + 1) % SLOTS;
    sem_post(&empty);
  }
  return NULL;
}

int main(void) {
  pthread_t t[3];
  sem_init(&empty, 0, SLOTS);
  sem_init(&full, 0, 0);
  pthread_create(&t[0], 0, producer, 0);
  pthread_create(&t[1], 0, producer, 0);
  pthread_create(&t[2], 0, consumer, 0);
  for (int i = 0; i < 3; i++)
    pthread_join(t[i], NULL);
}
