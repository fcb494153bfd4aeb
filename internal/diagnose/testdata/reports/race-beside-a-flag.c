// j->total++ is a real lost update. Tell the fields of a struct apart.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
struct job { volatile int ready; int total; };
void *work(void *a) {
  struct job *j = a;
  while (!j->ready) {}
  j->total++; /* the real bug: a lost update */
  return 0;
}
int main(void) {
  struct job *j = calloc(1, sizeof *j);
  pthread_t a, b;
  pthread_create(&a, 0, work, j); pthread_create(&b, 0, work, j);
  j->ready = 1;
  pthread_join(a, 0); pthread_join(b, 0);
  printf("%d\n", j->total);
}
