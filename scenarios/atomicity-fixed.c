// topic: races
// order: 90
// check: => fault-free=holds race-free=holds

// One mutex covers the test and the use of
// current. It helps only because the thread
// that clears the pointer takes it too.
#include <pthread.h>
#include <stdio.h>

struct job { int id; };

struct job backup = {7};
struct job *current = &backup;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;

void *report(void *arg) {
  pthread_mutex_lock(&m);
  if (current != NULL)
    printf("job %d\n", current->id);
  pthread_mutex_unlock(&m);
  return NULL;
}

void *cancel(void *arg) {
  pthread_mutex_lock(&m);
  current = NULL;
  pthread_mutex_unlock(&m);
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, report, NULL);
  pthread_create(&b, NULL, cancel, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
