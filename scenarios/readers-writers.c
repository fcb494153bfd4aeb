// topic: semaphores
// order: 70
// scene: readers
// check: => exclusion=holds starvation-free=violated possible("two readers at once")=true
// check: -wake fifo => exclusion=holds starvation-free=violated

// Readers may share the room; a writer needs
// it alone. The first reader in locks writers
// out and the last one out lets them in. What
// if there is never a last one?
#include <pthread.h>
#include <semaphore.h>
#include <molinete.h>

#define READERS 2
#define WRITERS 1

int readers; // how many are in
sem_t mutex; // guards readers
sem_t room;  // 1 while nobody is in

void *reader(void *arg) {
  for (;;) {
    noncritical();
    cs_request();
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
    sem_wait(&room);
    cs_enter(0); // write
    cs_leave(0);
    sem_post(&room);
  }
}

int main(void) {
  pthread_t t;
  sem_init(&mutex, 0, 1);
  sem_init(&room, 0, 1);
  for (int i = 0; i < WRITERS; i++)
    pthread_create(&t, NULL, writer, NULL);
  for (int i = 0; i < READERS; i++)
    pthread_create(&t, NULL, reader, NULL);
  pthread_join(t, NULL);
}
