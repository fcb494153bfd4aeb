// topic: semaphores
// order: 30
// check: => exclusion=holds progress=holds possible("two inside")=true
// check: -D STAY=1 => exclusion=holds progress=holds possible("two inside")=true
// check: -D STAY=1 -D PLACES=1 => exclusion=holds progress=violated possible("two inside")=false

// A semaphore counts the free places. With
// STAY at 1, thread A never comes out, and
// the others still share the place left.
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>
#include <molinete.h>

#define THREADS 3
#define PLACES 2
#define STAY 0

sem_t places;
int inside; // only for possible()

void *worker(void *arg) {
  int me = (long)arg;
  for (;;) {
    noncritical();
    cs_request();
    sem_wait(&places);
    cs_enter(0);
    int others = fetch_and_add(&inside, 1);
    possible(others > 0, "two inside");
    while (STAY && me == 0)
      sleep(1);
    fetch_and_add(&inside, -1);
    cs_leave(0);
    sem_post(&places);
  }
}

int main(void) {
  pthread_t t[THREADS];
  cs_limit(0, PLACES);
  sem_init(&places, 0, PLACES);
  for (long i = 0; i < THREADS; i++)
    pthread_create(&t[i], NULL, worker,
                   (void *)i);
  for (int i = 0; i < THREADS; i++)
    pthread_join(t[i], NULL);
}
