// topic: deadlock
// order: 80
// check: => deadlock-free=holds race-free=holds exclusion=holds possible("a cycle is broken")=true

// These locks record who holds and who wants
// them: the wait-for graph. A watchdog looks
// for a cycle, and makes one thread give its
// lock up and start again.
#include <pthread.h>
#include <molinete.h>

#define NONE -1

int holder[2] = {NONE, NONE}; // by lock
int wants[2] = {NONE, NONE};  // by thread
int victim = NONE;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
pthread_cond_t c = PTHREAD_COND_INITIALIZER;

// Returns 0 if the watchdog picks me.
int acquire(int l, int me) {
  pthread_mutex_lock(&m);
  wants[me] = l;
  pthread_cond_broadcast(&c);
  while (holder[l] != NONE && victim != me)
    pthread_cond_wait(&c, &m);
  wants[me] = NONE;
  int got = victim != me;
  if (got) {
    holder[l] = me;
    cs_enter(l);
  } else
    victim = NONE;
  pthread_mutex_unlock(&m);
  return got;
}

void release(int l) {
  pthread_mutex_lock(&m);
  cs_leave(l);
  holder[l] = NONE;
  pthread_cond_broadcast(&c);
  pthread_mutex_unlock(&m);
}

void *worker(void *arg) {
  int me = (long)arg, done = 0;
  while (!done) {
    if (!acquire(me, me))
      continue;
    done = acquire(1 - me, me);
    if (done)
      release(1 - me);
    release(me);
  }
  return NULL;
}

int waits_for(int thread) {
  int l = wants[thread];
  return l == NONE ? NONE : holder[l];
}

void *watchdog(void *arg) {
  pthread_mutex_lock(&m);
  for (;;) {
    if (victim == NONE && waits_for(0) == 1 &&
        waits_for(1) == 0) {
      possible(1, "a cycle is broken");
      victim = 1;
      pthread_cond_broadcast(&c);
    }
    pthread_cond_wait(&c, &m);
  }
}

int main(void) {
  pthread_t a, b, w;
  pthread_create(&a, NULL, worker, (void *)0);
  pthread_create(&b, NULL, worker, (void *)1);
  pthread_create(&w, NULL, watchdog, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
