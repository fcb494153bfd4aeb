// topic: theory
// order: 20
// check: => exclusion=holds deadlock-free=holds progress=holds starvation-free=holds termination=holds

// The bakery needs no atomic step at all: it
// works though a read that overlaps a write
// gives any value. The real one has endless
// tickets. Here they can run out: a thread
// then waits for the last one to be given
// back, and draws again.
#include <pthread.h>
#include <molinete.h>

#define ROUNDS 2
#define TICKETS 4 // 0 is none

mol_register_t choosing[2], ticket[2];

int draw(int me) {
  mol_write(&choosing[me], 1);
  int mine = mol_read(&ticket[1 - me]) + 1;
  if (mine < TICKETS)
    mol_write(&ticket[me], mine);
  mol_write(&choosing[me], 0);
  return mine;
}

int ahead(int j, int me, int mine) {
  int t = mol_read(&ticket[j]);
  return t != 0 &&
         (t < mine || (t == mine && j < me));
}

void lock(int me) {
  int mine;
  while ((mine = draw(me)) == TICKETS)
    while (mol_read(&ticket[1 - me]) ==
           TICKETS - 1)
      ; // none left
  while (mol_read(&choosing[1 - me]))
    ; // let it finish drawing
  while (ahead(1 - me, me, mine))
    ; // wait
}

void unlock(int me) {
  mol_write(&ticket[me], 0);
}

void *worker(void *arg) {
  int me = (long)arg;
  for (int i = 0; i < ROUNDS; i++) {
    noncritical();
    cs_request();
    lock(me);
    cs_enter(0); // the critical section
    cs_leave(0);
    unlock(me);
  }
  return NULL;
}

int main(void) {
  pthread_t a, b;
  for (int i = 0; i < 2; i++) {
    mol_register_init(&choosing[i],
                      MOL_SAFE, 2);
    mol_register_init(&ticket[i],
                      MOL_SAFE, TICKETS);
  }
  pthread_create(&a, NULL, worker, (void *)0);
  pthread_create(&b, NULL, worker, (void *)1);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
