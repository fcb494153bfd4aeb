// topic: races
// order: 50
// check: => assertions=violated race-free=violated

// Two terminals share one echo routine, and
// with it the variables in and out. A key
// that is left there can be replaced before
// it is shown.
#include <assert.h>
#include <pthread.h>
#include <stdio.h>

char in, out;
char shown[2]; // by each terminal

char echo(char key) {
  in = key;
  out = in;
  char c = out;
  printf("%c\n", c);
  return c;
}

void *types_x(void *arg) {
  shown[0] = echo('x');
  return NULL;
}

void *types_y(void *arg) {
  shown[1] = echo('y');
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, types_x, NULL);
  pthread_create(&b, NULL, types_y, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  assert(shown[0] != shown[1]);
}
