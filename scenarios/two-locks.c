// topic: deadlock
// order: 10
// check: => deadlock-free=violated

// Both jobs need the scanner and the printer,
// and take them in opposite orders. If each
// gets its first, neither gets its second.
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
  pthread_mutex_lock(&printer);
  pthread_mutex_lock(&scanner);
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
