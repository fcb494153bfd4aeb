// topic: races
// order: 100
// check: => fault-free=violated

// A thread's local variables die with it. By
// the time main follows the pointer, there is
// nothing at the other end.
#include <pthread.h>
#include <stdio.h>

void *add_up(void *arg) {
  int sum = 1 + 2 + 3;
  int *answer = &sum; // on this stack
  return answer;
}

int main(void) {
  pthread_t t;
  void *result;
  pthread_create(&t, NULL, add_up, NULL);
  pthread_join(t, &result);
  printf("sum = %d\n", *(int *)result);
}
