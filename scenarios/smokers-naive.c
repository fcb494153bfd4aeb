// topic: semaphores
// order: 150
// check: => deadlock-free=violated

// Each smoker has one of three ingredients.
// main puts out two, meant for the smoker who
// has the third. But another can grab one of
// them, and then nobody has enough.
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <molinete.h>

sem_t tobacco, paper, matches;
sem_t *const item[3] = {
    &tobacco, &paper, &matches};
sem_t smoked;

void *smoker(void *arg) {
  int has = (long)arg;
  for (;;) {
    sem_wait(item[(has + 1) % 3]);
    sem_wait(item[(has + 2) % 3]);
    printf("smoker %d smokes\n", has);
    sem_post(&smoked);
  }
}

int main(void) {
  pthread_t t;
  sem_init(&smoked, 0, 0);
  for (int i = 0; i < 3; i++)
    sem_init(item[i], 0, 0);
  for (long i = 0; i < 3; i++)
    pthread_create(&t, 0, smoker, (void *)i);
  for (;;) {
    int kept = choose(3);
    sem_post(item[(kept + 1) % 3]);
    sem_post(item[(kept + 2) % 3]);
    sem_wait(&smoked);
  }
}
