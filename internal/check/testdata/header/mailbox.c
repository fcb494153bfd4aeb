// A mailbox keeps its order, and a put waits while it is full.
// check: => outcomes(got)=123 deadlock-free=holds possible("two put before any get")=false
// check: -wake fifo -model weak => outcomes(got)=123 deadlock-free=holds
// check: -D ROOM=2 => outcomes(got)=123 possible("two put before any get")=true
// check: -D GETS=1 => deadlock-free=violated
// check: -D GETS=4 -wake fifo => deadlock-free=violated
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define ROOM 1
#define GETS 3

mol_mailbox_t box;
int got;
_Atomic int started;

void *sender(void *arg) {
    mol_put(&box, 1);
    mol_put(&box, 2);
    possible(!started, "two put before any get");
    mol_put(&box, 3);
    return NULL;
}

void *receiver(void *arg) {
    started = 1;
    for (int i = 0; i < GETS; i++)
        got = 10 * got + mol_get(&box);
    return NULL;
}

int main(void) {
    pthread_t t[2];
    mol_mailbox_init(&box, ROOM);
    pthread_create(&t[0], NULL, sender, NULL);
    pthread_create(&t[1], NULL, receiver, NULL);
    for (int i = 0; i < 2; i++)
        pthread_join(t[i], NULL);
}
