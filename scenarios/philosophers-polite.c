// topic: semaphores
// order: 120
// scene: philosophers
// check: => exclusion=holds deadlock-free=holds progress=violated

// Who cannot get the right fork puts the left
// one back, so there is no deadlock. But all
// five can pick up and put down in step for
// ever: a livelock.
#include <pthread.h>
#include <semaphore.h>
#include <molinete.h>

#define SEATS 5

sem_t forks[SEATS]; // each starts at 1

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
    sem_wait(&forks[left]);
    while (sem_trywait(&forks[right]) != 0) {
      sem_post(&forks[left]); // after you
      sem_wait(&forks[left]);
    }
    eat(left, right);
    sem_post(&forks[right]);
    sem_post(&forks[left]);
  }
}

int main(void) {
  pthread_t t[SEATS];
  for (int i = 0; i < SEATS; i++)
    sem_init(&forks[i], 0, 1);
  for (long i = 0; i < SEATS; i++)
    pthread_create(&t[i], NULL, philosopher,
                   (void *)i);
  for (int i = 0; i < SEATS; i++)
    pthread_join(t[i], NULL);
}
