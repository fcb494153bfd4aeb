// topic: races
// order: 80
// check: => fault-free=violated

// The test and the use of current are two
// steps. The author meant them as one, but
// the job can be cancelled in between.
#include <pthread.h>
#include <stdio.h>

struct job { int id; };

struct job backup = {7};
struct job *current = &backup;

void *report(void *arg) {
  if (current != NULL)
    printf("job %d\n", current->id);
  return NULL;
}

void *cancel(void *arg) {
  current = NULL;
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, report, NULL);
  pthread_create(&b, NULL, cancel, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
