// topic: deadlock
// order: 60
// check: => deadlock-free=holds termination=violated

// After each write, the monitor reports a
// nearly full disk. The logger writes the
// report to that disk. Both are always busy,
// and neither ever finishes.
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <molinete.h>

#define BLOCKS 4
#define NEARLY_FULL 3

int used; // blocks
int all_well;
sem_t written, report;

void *monitor(void *arg) {
  for (;;) {
    sem_wait(&written);
    int fine = used < NEARLY_FULL;
    all_well = fine;
    sem_post(&report);
    if (fine)
      return NULL;
  }
}

void *logger(void *arg) {
  for (;;) {
    sem_wait(&report);
    if (all_well)
      return NULL;
    printf("the disk is nearly full\n");
    if (used < BLOCKS) // or overwrite
      used++;
    sem_post(&written);
  }
}

int main(void) {
  used = choose(BLOCKS);
  sem_init(&written, 0, 0);
  sem_init(&report, 0, 0);
  sem_post(&written); // someone saves a file
  pthread_t a, b;
  pthread_create(&a, NULL, monitor, NULL);
  pthread_create(&b, NULL, logger, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
