// topic: deadlock
// order: 30
// check: => deadlock-free=holds termination=holds

// Everyone takes the scanner before the
// printer. Whoever has the printer waits for
// nothing, so there is no circular wait.
#include <pthread.h>
#include <stdio.h>

pthread_mutex_t scanner =
    PTHREAD_MUTEX_INITIALIZER;
pthread_mutex_t printer =
    PTHREAD_MUTEX_INITIALIZER;

void *copy(void *arg) {
  pthread_mutex_lock(&scanner);
  pthread_mutex_lock(&printer);
  printf("copied\n");
  pthread_mutex_unlock(&printer);
  pthread_mutex_unlock(&scanner);
  return NULL;
}

void *fax(void *arg) {
  pthread_mutex_lock(&scanner);
  pthread_mutex_lock(&printer);
  printf("faxed\n");
  pthread_mutex_unlock(&printer);
  pthread_mutex_unlock(&scanner);
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, copy, NULL);
  pthread_create(&b, NULL, fax, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
