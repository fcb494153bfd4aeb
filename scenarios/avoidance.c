// topic: deadlock
// order: 70
// check: => deadlock-free=holds termination=holds
// check: -D AVOID=0 => deadlock-free=violated

// Each job declares the locks that it needs.
// Two can deadlock only if both need both, so
// main never runs two such jobs together. Set
// AVOID to 0 to start them all regardless.
#include <pthread.h>
#include <stdio.h>

#define AVOID 1
#define JOBS 4

pthread_mutex_t scanner =
    PTHREAD_MUTEX_INITIALIZER;
pthread_mutex_t printer =
    PTHREAD_MUTEX_INITIALIZER;

const struct job {
  pthread_mutex_t *first, *second;
} jobs[JOBS] = {
    {&scanner, &printer},
    {&printer, &scanner},
    {&printer, NULL},
    {NULL, NULL},
};

void *run(void *arg) {
  struct job j = jobs[(long)arg];
  if (j.first)
    pthread_mutex_lock(j.first);
  if (j.second)
    pthread_mutex_lock(j.second);
  printf("job %ld\n", (long)arg);
  if (j.second)
    pthread_mutex_unlock(j.second);
  if (j.first)
    pthread_mutex_unlock(j.first);
  return NULL;
}

int main(void) {
  pthread_t t[JOBS];
  int running[JOBS] = {0};
  for (long i = 0; i < JOBS; i++) {
    for (int k = 0; k < i; k++)
      if (AVOID && running[k] &&
          jobs[i].second && jobs[k].second) {
        pthread_join(t[k], NULL); // wait
        running[k] = 0;
      }
    pthread_create(&t[i], 0, run, (void *)i);
    running[i] = 1;
  }
  for (int i = 0; i < JOBS; i++)
    if (running[i])
      pthread_join(t[i], NULL);
}
