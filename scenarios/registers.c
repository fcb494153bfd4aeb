// topic: theory
// order: 10
// check: => outcomes(pair)=0,1,10,11 possible("new, then old")=true
// check: -D KIND=MOL_SAFE => outcomes(pair)=0,1,2,3,10,11,12,13,20,21,22,23,30,31,32,33
// check: -D KIND=MOL_ATOMIC => outcomes(pair)=0,1,11 possible("new, then old")=false

// Here a read or a write has a start and an
// end. A read that overlaps a write gives:
//  MOL_SAFE     any value in the range;
//  MOL_REGULAR  the old value or the new;
//  MOL_ATOMIC   the same, but never the old
//               once the new has been read.
#include <pthread.h>
#include <stdio.h>
#include <molinete.h>

#define KIND MOL_REGULAR
#define RANGE 4 // it holds 0 to 3

mol_register_t r; // 0 at first
int pair;         // the two reads, as digits

void *writer(void *arg) {
  mol_write(&r, 1);
  return NULL;
}

void *reader(void *arg) {
  int first = mol_read(&r);
  int second = mol_read(&r);
  printf("%d, then %d\n", first, second);
  pair = 10 * first + second;
  return NULL;
}

int main(void) {
  mol_register_init(&r, KIND, RANGE);
  pthread_t a, b;
  pthread_create(&a, NULL, writer, NULL);
  pthread_create(&b, NULL, reader, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  possible(pair == 10, "new, then old");
}
