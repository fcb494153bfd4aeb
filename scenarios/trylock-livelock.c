// topic: deadlock
// order: 50
// check: => deadlock-free=holds termination=violated
// check: -D BACKOFF=1 => deadlock-free=holds termination=violated

// Who cannot get the second lock gives the
// first back, so there is no deadlock. But
// both can keep doing so in step. A random
// pause (BACKOFF) makes that unlikely, though
// not impossible.
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>
#include <molinete.h>

#define BACKOFF 0
#define WORK 12 // steps between the two locks

pthread_mutex_t scanner =
    PTHREAD_MUTEX_INITIALIZER;
pthread_mutex_t printer =
    PTHREAD_MUTEX_INITIALIZER;

void take_both(pthread_mutex_t *first,
               pthread_mutex_t *second) {
  for (;;) {
    pthread_mutex_lock(first);
    for (int i = 0; i < WORK; i++)
      sched_yield(); // it warms up
    if (pthread_mutex_trylock(second) == 0)
      return;
    pthread_mutex_unlock(first);
    if (BACKOFF)
      usleep(choose(8));
  }
}

void *copy(void *arg) {
  take_both(&scanner, &printer);
  printf("copied\n");
  pthread_mutex_unlock(&printer);
  pthread_mutex_unlock(&scanner);
  return NULL;
}

void *fax(void *arg) {
  take_both(&printer, &scanner);
  printf("faxed\n");
  pthread_mutex_unlock(&scanner);
  pthread_mutex_unlock(&printer);
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, copy, NULL);
  pthread_create(&b, NULL, fax, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
