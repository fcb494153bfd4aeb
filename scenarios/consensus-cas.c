// topic: theory
// order: 60
// check: -props assertions,wait-free -D N=2 => assertions=holds wait-free=holds
// check: -props assertions,wait-free => assertions=holds wait-free=holds
// check: -props assertions,wait-free -D N=4 => assertions=holds wait-free=holds

// compare_and_swap picks a winner and tells
// every loser who it is, so it brings any
// number of threads to agree.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <molinete.h>

#define N 3
#define NOBODY -1

atomic_int proposed[N];
int decided[N];
volatile int winner = NOBODY;

int decide(int me, int value) {
  proposed[me] = value;
  int found =
      compare_and_swap(&winner, NOBODY, me);
  if (found == NOBODY)
    return value; // I won
  return proposed[found];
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
