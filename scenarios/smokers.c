// topic: semaphores
// order: 160
// check: => deadlock-free=holds race-free=holds

// Each ingredient has a go-between. The first
// to get one leaves a note. The second reads
// it, and calls the smoker who has the third.
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <molinete.h>

#define NONE -1

sem_t tobacco, paper, matches;
sem_t *const item[3] = {
    &tobacco, &paper, &matches};
sem_t call[3]; // one for each smoker
sem_t smoked;
int note = NONE; // what came first
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;

void *go_between(void *arg) {
  int mine = (long)arg;
  for (;;) {
    sem_wait(item[mine]);
    pthread_mutex_lock(&m);
    int other = note;
    note = other == NONE ? mine : NONE;
    pthread_mutex_unlock(&m);
    if (other != NONE)
      sem_post(&call[3 - mine - other]);
  }
}

void *smoker(void *arg) {
  int has = (long)arg;
  for (;;) {
    sem_wait(&call[has]);
    printf("smoker %d smokes\n", has);
    sem_post(&smoked);
  }
}

int main(void) {
  pthread_t t;
  sem_init(&smoked, 0, 0);
  for (int i = 0; i < 3; i++) {
    sem_init(item[i], 0, 0);
    sem_init(&call[i], 0, 0);
  }
  for (long i = 0; i < 3; i++)
    pthread_create(&t, 0, smoker, (void *)i);
  for (long i = 0; i < 3; i++)
    pthread_create(&t, NULL, go_between,
                   (void *)i);
  for (;;) {
    int kept = choose(3);
    sem_post(item[(kept + 1) % 3]);
    sem_post(item[(kept + 2) % 3]);
    sem_wait(&smoked);
  }
}
