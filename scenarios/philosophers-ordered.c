// topic: semaphores
// order: 100
// scene: philosophers
// sizes: weak SEATS=4
// check: => exclusion=holds deadlock-free=holds possible("two eat at once")=true

// The last philosopher takes the right fork
// first. Now everyone takes the lower number
// first, so the waits cannot form a circle.
#include <pthread.h>
#include <semaphore.h>
#include <molinete.h>

#define SEATS 5

sem_t forks[SEATS]; // each starts at 1
int eating;         // only for possible()

// Each fork is a critical section.
void eat(int first, int second) {
  cs_enter(first);
  cs_enter(second);
  int others = fetch_and_add(&eating, 1);
  possible(others > 0, "two eat at once");
  fetch_and_add(&eating, -1);
  cs_leave(second);
  cs_leave(first);
}

void *philosopher(void *arg) {
  int left = (long)arg;
  int right = (left + 1) % SEATS;
  int last = left == SEATS - 1;
  int first = last ? right : left;
  int second = last ? left : right;
  for (;;) {
    noncritical(); // think
    cs_request();  // get hungry
    sem_wait(&forks[first]);
    sem_wait(&forks[second]);
    eat(first, second);
    sem_post(&forks[second]);
    sem_post(&forks[first]);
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
