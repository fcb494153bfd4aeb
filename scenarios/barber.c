// topic: semaphores
// order: 130
// machine: -wake fifo
// scene: barber
// sizes: tso,pso,weak CUSTOMERS=3 CHAIRS=2
// check: => assertions=holds deadlock-free=holds possible("turned away")=true

// The barber sleeps until a customer comes.
// A customer takes a waiting chair, or leaves
// if there is none. The calls to show() only
// tell the picture what is going on.
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <molinete.h>

#define CHAIRS 3
#define CUSTOMERS 4

int waiting; // chairs taken
int closed;
sem_t mutex;     // guards waiting
sem_t customers; // how many want a haircut
sem_t called;    // "next, please"
sem_t ready;     // has sat down, or got up
sem_t done;      // the haircut is over

void *barber(void *arg) {
  for (;;) {
    show("nap", 0);
    sem_wait(&customers);
    if (closed)
      return NULL;
    sem_post(&called);
    sem_wait(&ready);
    show("cut", 0);
    sem_post(&done);
    sem_wait(&ready);
  }
}

void *customer(void *arg) {
  show("arrive", 0);
  sem_wait(&mutex);
  if (waiting == CHAIRS) {
    show("full", 0);
    possible(1, "turned away");
    sem_post(&mutex);
    return NULL;
  }
  waiting++;
  show("sit", 0);
  sem_post(&customers);
  sem_post(&mutex);

  sem_wait(&called);
  sem_wait(&mutex);
  waiting--;
  show("haircut", 0);
  sem_post(&mutex);
  sem_post(&ready);
  sem_wait(&done);
  show("leave", 0);
  sem_post(&ready);
  return NULL;
}

int main(void) {
  pthread_t b, c[CUSTOMERS];
  show("chairs", CHAIRS);
  sem_init(&mutex, 0, 1);
  sem_init(&customers, 0, 0);
  sem_init(&called, 0, 0);
  sem_init(&ready, 0, 0);
  sem_init(&done, 0, 0);
  pthread_create(&b, NULL, barber, NULL);
  for (int i = 0; i < CUSTOMERS; i++)
    pthread_create(&c[i], 0, customer, 0);
  for (int i = 0; i < CUSTOMERS; i++)
    pthread_join(c[i], NULL);
  closed = 1; // wake him to go home
  sem_post(&customers);
  pthread_join(b, NULL);
  assert(waiting == 0);
}
