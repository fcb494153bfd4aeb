// topic: semaphores
// order: 50
// scene: buffer buffer
// check: => deadlock-free=violated assertions=holds race-free=holds

// The mutex ends the race, but it is taken
// too soon. A thread that waits for a slot or
// an item keeps out the very thread that
// could give it one.
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>

#define SLOTS 2
#define ITEMS 2 // for each producer

int buffer[SLOTS];
int in, out;
sem_t empty, full, mutex;

void *producer(void *arg) {
  for (int i = 1; i <= ITEMS; i++) {
    sem_wait(&mutex);
    sem_wait(&empty);
    int slot = in;
    buffer[slot] = i;
    in = (slot + 1) % SLOTS;
    sem_post(&full);
    sem_post(&mutex);
  }
  return NULL;
}

void *consumer(void *arg) {
  for (int i = 1; i <= 2 * ITEMS; i++) {
    sem_wait(&mutex);
    sem_wait(&full);
    int slot = out;
    assert(buffer[slot] != 0);
    buffer[slot] = 0;
    out = (slot + 1) % SLOTS;
    sem_post(&empty);
    sem_post(&mutex);
  }
  return NULL;
}

int main(void) {
  pthread_t t[3];
  sem_init(&empty, 0, SLOTS);
  sem_init(&full, 0, 0);
  sem_init(&mutex, 0, 1);
  pthread_create(&t[0], 0, producer, 0);
  pthread_create(&t[1], 0, consumer, 0);
  pthread_create(&t[2], 0, producer, 0);
  for (int i = 0; i < 3; i++)
    pthread_join(t[i], NULL);
}
