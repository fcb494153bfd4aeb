// topic: messages-and-processes
// order: 40
// check: => assertions=holds deadlock-free=holds race-free=holds

// mol_send waits until its message has been
// received, and mol_receive until there is
// one. Whoever comes first waits for the
// other, and no variable is shared.
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <molinete.h>

#define ROUNDS 3

#define CLIENT 1 // the threads' numbers
#define SERVER 2

void *client(void *arg) {
  for (int n = 1; n <= ROUNDS; n++) {
    mol_send(SERVER, n);
    int square = mol_receive(SERVER);
    printf("%d squared is %d\n", n, square);
    assert(square == n * n);
  }
  return NULL;
}

void *server(void *arg) {
  for (int i = 0; i < ROUNDS; i++) {
    int n = mol_receive(CLIENT);
    mol_send(CLIENT, n * n);
  }
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, client, NULL);
  pthread_create(&b, NULL, server, NULL);
  pthread_join(a, NULL);
  pthread_join(b, NULL);
}
