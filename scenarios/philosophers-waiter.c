// topic: semaphores
// order: 110
// machine: -wake fifo
// scene: philosophers
// sizes: tso,pso,weak SEATS=4
// check: => exclusion=holds deadlock-free=holds starvation-free=holds

// A waiter lets at most four sit down. Four
// diners cannot hold five forks one each, so
// the circle never closes. With first come,
// first served, nobody starves either.
#include <pthread.h>
#include <semaphore.h>
#include <molinete.h>

#define SEATS 5

sem_t forks[SEATS]; // each starts at 1
sem_t waiter;       // starts at SEATS - 1

// Each fork is a critical section.
void eat(int left, int right) {
  cs_enter(left);
  cs_enter(right);
  cs_leave(right);
  cs_leave(left);
}

void *philosopher(void *arg) {
  int left = (long)arg;
  int right = (left + 1) % SEATS;
  for (;;) {
    noncritical(); // think
    cs_request();  // get hungry
    sem_wait(&waiter);
    sem_wait(&forks[left]);
    sem_wait(&forks[right]);
    eat(left, right);
    sem_post(&forks[right]);
    sem_post(&forks[left]);
    sem_post(&waiter);
  }
}

int main(void) {
  pthread_t t[SEATS];
  sem_init(&waiter, 0, SEATS - 1);
  for (int i = 0; i < SEATS; i++)
    sem_init(&forks[i], 0, 1);
  for (long i = 0; i < SEATS; i++)
    pthread_create(&t[i], NULL, philosopher,
                   (void *)i);
  for (int i = 0; i < SEATS; i++)
    pthread_join(t[i], NULL);
}
