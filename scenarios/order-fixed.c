// topic: races
// order: 120
// check: => fault-free=holds race-free=holds deadlock-free=holds

// The order is now enforced: the new thread
// waits until main says that it has set up.
#include <pthread.h>
#include <stdio.h>

struct settings { int port; };

struct settings defaults = {8080};
struct settings *chosen; // NULL at first
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t set = PTHREAD_COND_INITIALIZER;

void *server(void *arg) {
  pthread_mutex_lock(&m);
  while (chosen == NULL)
    pthread_cond_wait(&set, &m);
  printf("port %d\n", chosen->port);
  pthread_mutex_unlock(&m);
  return NULL;
}

int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, server, NULL);
  pthread_mutex_lock(&m);
  chosen = &defaults;
  pthread_cond_signal(&set);
  pthread_mutex_unlock(&m);
  pthread_join(t, NULL);
}
