// topic: semaphores
// order: 60
// scene: buffer buffer
// check: => assertions=holds deadlock-free=holds race-free=holds

// Two semaphores count the empty and the full
// slots. A third guards the buffer, and is
// taken last: nobody sleeps while holding it.
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>

#define SLOTS 2
#define ITEMS 2 // for each thread

int buffer[SLOTS];
int in, out;
sem_t empty, full, mutex;

void *producer(void *arg) {
  for (int i = 1; i <= ITEMS; i++) {
    sem_wait(&empty);
    sem_wait(&mutex);
    int slot = in;
    buffer[slot] = i;
    in = (slot + 1) % SLOTS;
    sem_post(&mutex);
    sem_post(&full);
  }
  return NULL;
}

void *consumer(void *arg) {
  for (int i = 1; i <= ITEMS; i++) {
    sem_wait(&full);
    sem_wait(&mutex);
    int slot = out;
    assert(buffer[slot] != 0);
    buffer[slot] = 0;
    out = (slot + 1) % SLOTS;
    sem_post(&mutex);
    sem_post(&empty);
  }
  return NULL;
}

int main(void) {
  pthread_t t[4];
  sem_init(&empty, 0, SLOTS);
  sem_init(&full, 0, 0);
  sem_init(&mutex, 0, 1);
  pthread_create(&t[0], 0, producer, 0);
  pthread_create(&t[1], 0, producer, 0);
  pthread_create(&t[2], 0, consumer, 0);
  pthread_create(&t[3], 0, consumer, 0);
  for (int i = 0; i < 4; i++)
    pthread_join(t[i], NULL);
}
