// topic: semaphores
// order: 80
// machine: -wake fifo
// scene: readers
// check: => exclusion=holds starvation-free=holds

// Everyone passes one turnstile, in order of
// arrival. A waiting writer stays in it, so
// no new reader gets by and the room empties.
#include <pthread.h>
#include <semaphore.h>
#include <molinete.h>

#define READERS 2
#define WRITERS 1

int readers; // how many are in
sem_t mutex; // guards readers
sem_t room;  // 1 while nobody is in
sem_t turnstile;

void *reader(void *arg) {
  for (;;) {
    noncritical();
    cs_request();
    sem_wait(&turnstile); // pass through
    sem_post(&turnstile);
    sem_wait(&mutex);
    int others = readers++;
    if (others == 0) // the first one in
      sem_wait(&room);
    sem_post(&mutex);
    possible(others, "two readers at once");

    cs_share(0); // read
    cs_leave(0);

    sem_wait(&mutex);
    if (--readers == 0) // the last one out
      sem_post(&room);
    sem_post(&mutex);
  }
}

void *writer(void *arg) {
  for (;;) {
    noncritical();
    cs_request();
    sem_wait(&turnstile); // stop newcomers
    sem_wait(&room);
    sem_post(&turnstile);
    cs_enter(0); // write
    cs_leave(0);
    sem_post(&room);
  }
}

int main(void) {
  pthread_t t;
  sem_init(&mutex, 0, 1);
  sem_init(&room, 0, 1);
  sem_init(&turnstile, 0, 1);
  for (int i = 0; i < WRITERS; i++)
    pthread_create(&t, NULL, writer, NULL);
  for (int i = 0; i < READERS; i++)
    pthread_create(&t, NULL, reader, NULL);
  pthread_join(t, NULL);
}
