// total++ races too. An unfinished search cannot say "only".
#include <pthread.h>
#include <stdio.h>
volatile int started;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
unsigned mix; int total;
void *work(void *a) {
  started = 1;
  for (int i = 0; i < 40; i++) { pthread_mutex_lock(&m); mix = mix * 31 + (long)a; pthread_mutex_unlock(&m); }
  total++; /* the real bug */
  return 0;
}
int main(void) {
  pthread_t t[3];
  for (long i = 0; i < 3; i++) pthread_create(&t[i], 0, work, (void *)i);
  while (!started) {}
  for (int i = 0; i < 3; i++) pthread_join(t[i], 0);
  printf("%d %u\n", total, mix);
}
