// topic: semaphores
// order: 140
// machine: -wake fifo
// scene: barber
// check: => deadlock-free=violated

// The barber sees an empty room, and then
// falls asleep. A customer who comes in
// between finds him awake, so sits and waits.
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <molinete.h>

#define CUSTOMERS 2 // a chair for each
#define BARBER 1    // his thread's number

atomic_int waiting;
sem_t called; // "next, please"
sem_t ready;  // has sat down, or got up
sem_t done;   // the haircut is over

void *barber(void *arg) {
  for (int i = 0; i < CUSTOMERS; i++) {
    while (waiting == 0) {
      show("nap", 0);
      park();
    }
    sem_post(&called);
    sem_wait(&ready);
    show("cut", 0);
    sem_post(&done);
    sem_wait(&ready);
  }
  return NULL;
}

void *customer(void *arg) {
  show("arrive", 0);
  waiting++;
  show("sit", 0);
  unpark(BARBER); // lost if he is awake
  sem_wait(&called);
  waiting--;
  show("haircut", 0);
  sem_post(&ready);
  sem_wait(&done);
  show("leave", 0);
  sem_post(&ready);
  return NULL;
}

int main(void) {
  pthread_t b, c[CUSTOMERS];
  show("chairs", CUSTOMERS);
  sem_init(&called, 0, 0);
  sem_init(&ready, 0, 0);
  sem_init(&done, 0, 0);
  pthread_create(&b, NULL, barber, NULL);
  for (int i = 0; i < CUSTOMERS; i++)
    pthread_create(&c[i], 0, customer, 0);
  for (int i = 0; i < CUSTOMERS; i++)
    pthread_join(c[i], NULL);
  pthread_join(b, NULL);
}
