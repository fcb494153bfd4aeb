// topic: races
// order: 40
// check: => race-free=holds possible("A, then B")=true possible("B, then A")=true

// A is created before B, but that promises
// nothing: the scheduler picks who runs. The
// mutex only keeps each print together with
// the note of who was first.
#include <pthread.h>
#include <stdio.h>
#include <molinete.h>

char first;
pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;

void *say(void *arg) {
  char letter = (long)arg;
  pthread_mutex_lock(&m);
  printf("%c\n", letter);
  if (!first)
    first = letter;
  pthread_mutex_unlock(&m);
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, say, (void *)'A');
  pthread_create(&b, NULL, say, (void *)'B');
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  possible(first == 'A', "A, then B");
  possible(first == 'B', "B, then A");
}
