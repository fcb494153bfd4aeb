// topic: condition-variables
// order: 80
// scene: buffer slot
// check: => assertions=violated

// In a Mesa monitor, as in pthreads and Java,
// the signaller carries on. The waiter must
// enter again like anyone else, and another
// consumer may get there first.
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define ITEMS 1 // for each consumer

int slot; // 0 is empty
mol_monitor_t m;
mol_cond_t room, item;

void *producer(void *arg) {
  for (int i = 1; i <= 2 * ITEMS; i++) {
    mol_enter(&m);
    if (slot != 0)
      mol_wait(&room, &m);
    slot = i;
    mol_signal(&item, &m);
    mol_leave(&m);
  }
  return NULL;
}

void *consumer(void *arg) {
  for (int i = 1; i <= ITEMS; i++) {
    mol_enter(&m);
    if (slot == 0)
      mol_wait(&item, &m);
    assert(slot != 0);
    slot = 0;
    mol_signal(&room, &m);
    mol_leave(&m);
  }
  return NULL;
}

int main(void) {
  pthread_t t[3];
  mol_monitor_init(&m, MOL_MESA);
  pthread_create(&t[0], 0, producer, 0);
  pthread_create(&t[1], 0, consumer, 0);
  pthread_create(&t[2], 0, consumer, 0);
  for (int i = 0; i < 3; i++)
    pthread_join(t[i], NULL);
}
