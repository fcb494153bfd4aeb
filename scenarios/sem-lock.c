// topic: semaphores
// order: 10
// check: => exclusion=holds progress=holds starvation-free=violated
// check: -wake fifo => exclusion=holds starvation-free=holds

// A semaphore of 1 is a lock. A weak one lets
// anyone take a freed unit, so a thread can
// be passed over for ever. A strong one (wake
// in FIFO order) serves the longest waiter.
#include <pthread.h>
#include <semaphore.h>
#include <molinete.h>

#define THREADS 3

sem_t s;

void lock(void) {
  sem_wait(&s);
}

void unlock(void) {
  sem_post(&s);
}

void *worker(void *arg) {
  for (;;) {
    noncritical();
    cs_request();
    lock();
    cs_enter(0); // the critical section
    cs_leave(0);
    unlock();
  }
}

int main(void) {
  pthread_t t[THREADS];
  sem_init(&s, 0, 1);
  for (int i = 0; i < THREADS; i++)
    pthread_create(&t[i], NULL, worker, NULL);
  for (int i = 0; i < THREADS; i++)
    pthread_join(t[i], NULL);
}
