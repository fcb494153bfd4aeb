// topic: messages-and-processes
// order: 50
// check: => exclusion=holds deadlock-free=holds progress=holds starvation-free=violated
// check: -wake fifo -D THREADS=3 => exclusion=holds starvation-free=holds

// Messages can make a lock. The mailbox holds
// one token: receive it to enter, and send it
// back to leave. There is always room for it,
// so sending never waits.
#include <pthread.h>
#include <molinete.h>

#define THREADS 2
#define TOKEN 1

mol_mailbox_t box;

void lock(void) {
  mol_get(&box); // waits for the token
}

void unlock(void) {
  mol_put(&box, TOKEN);
}

void *worker(void *arg) {
  for (;;) {
    noncritical();
    cs_request();
    lock();
    cs_enter(0); // the critical section
    cs_leave(0);
    unlock();
  }
}

int main(void) {
  pthread_t t[THREADS];
  mol_mailbox_init(&box, 1);
  mol_put(&box, TOKEN);
  for (int i = 0; i < THREADS; i++)
    pthread_create(&t[i], NULL, worker, NULL);
  for (int i = 0; i < THREADS; i++)
    pthread_join(t[i], NULL);
}
