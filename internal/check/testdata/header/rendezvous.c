// mol_send returns only once its message is received, so two that send first deadlock; mol_post does not wait.
// check: => assertions=holds deadlock-free=holds
// check: -D SEND=mol_post => assertions=violated
// check: -D TO=9 => deadlock-free=violated
// check: -D BOTH=1 => deadlock-free=violated
// check: -D BOTH=1 -D SEND=mol_post => deadlock-free=holds
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define SEND mol_send
#define TO 2
#define BOTH 0

_Atomic int arrived;

void *sender(void *arg) {
    SEND(TO, -7);
    assert(arrived);
    return NULL;
}

void *receiver(void *arg) {
    if (BOTH)
        SEND(1, 0);
    arrived = 1;
    assert(mol_receive(1) == -7);
    return NULL;
}

int main(void) {
    pthread_t t[2];
    pthread_create(&t[0], NULL, sender, NULL);
    pthread_create(&t[1], NULL, receiver, NULL);
    for (int i = 0; i < 2; i++)
        pthread_join(t[i], NULL);
}
