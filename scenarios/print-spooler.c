// topic: races
// order: 70
// check: => assertions=holds deadlock-free=holds race-free=holds

// The print queue, mended. A mutex guards the
// queue, and only the spooler uses the
// printer, so nobody competes for that.
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>

int queue[2];
int tail = -1; // the last place in use
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
sem_t jobs; // documents yet to print

void *submit(void *arg) {
  int document = (long)arg;
  pthread_mutex_lock(&m);
  tail = tail + 1;
  queue[tail] = document;
  pthread_mutex_unlock(&m);
  sem_post(&jobs);
  return NULL;
}

void *spooler(void *arg) {
  int printed[3] = {0};
  for (int head = 0; head < 2; head++) {
    sem_wait(&jobs);
    pthread_mutex_lock(&m);
    int document = queue[head];
    pthread_mutex_unlock(&m);
    printf("document %d\n", document);
    printed[document]++;
  }
  assert(printed[1] == 1 && printed[2] == 1);
  return NULL;
}

int main(void) {
  pthread_t a, b, s;
  sem_init(&jobs, 0, 0);
  pthread_create(&a, NULL, submit, (void *)1);
  pthread_create(&b, NULL, submit, (void *)2);
  pthread_create(&s, NULL, spooler, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  pthread_join(s, NULL);
}
