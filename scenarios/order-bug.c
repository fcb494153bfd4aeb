// topic: races
// order: 110
// check: => fault-free=violated

// main expects to set up before the new
// thread needs it. But a thread may start to
// run before pthread_create even returns.
#include <pthread.h>
#include <stdio.h>

struct settings { int port; };

struct settings defaults = {8080};
struct settings *chosen; // NULL at first

void *server(void *arg) {
  printf("port %d\n", chosen->port);
  return NULL;
}

int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, server, NULL);
  chosen = &defaults;
  pthread_join(t, NULL);
}
