// topic: theory
// order: 30
// check: -props assertions,wait-free => assertions=violated wait-free=holds

// Consensus: all decide on one of the values
// proposed, and nobody waits for another.
// This attempt fails, and it is a theorem
// that so does every other that only reads
// and writes.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

#define N 2

atomic_int proposed[N]; // 0 is none yet
int decided[N];

// Take the lowest proposal in sight.
int decide(int me, int value) {
  proposed[me] = value;
  for (int j = 0; j < me; j++) {
    int theirs = proposed[j];
    if (theirs != 0)
      return theirs;
  }
  return value;
}

void *propose(void *arg) {
  int me = (long)arg;
  decided[me] = decide(me, 10 + me);
  return NULL;
}

int main(void) {
  pthread_t t[N];
  for (long i = 0; i < N; i++)
    pthread_create(&t[i], NULL, propose,
                   (void *)i);
  for (int i = 0; i < N; i++)
    pthread_join(t[i], NULL);
  int value = decided[0];
  // Validity: somebody proposed it.
  assert(value >= 10 && value < 10 + N);
  // Agreement: all decided the same.
  for (int i = 1; i < N; i++)
    assert(decided[i] == value);
}
