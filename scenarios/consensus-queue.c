// topic: theory
// order: 50
// check: -props assertions,wait-free => assertions=holds wait-free=holds
// check: -D N=3 => assertions=violated

// The queue starts with one token, and
// whoever dequeues it decides. As with
// test-and-set, the others learn only that
// they lost. Set N to 3, and that is too
// little.
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <molinete.h>

#define N 2
#define TOKEN 1

atomic_int proposed[N]; // 0 is none yet
int decided[N];
mol_queue_t queue;

int decide(int me, int value) {
  proposed[me] = value;
  if (mol_dequeue(&queue) == TOKEN)
    return value; // I won
  for (int j = 0; j < N; j++)
    if (j != me && proposed[j] != 0)
      return proposed[j];
  return 0; // the winner has proposed
}

void *propose(void *arg) {
  int me = (long)arg;
  decided[me] = decide(me, 10 + me);
  return NULL;
}

int main(void) {
  pthread_t t[N];
  mol_enqueue(&queue, TOKEN);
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
