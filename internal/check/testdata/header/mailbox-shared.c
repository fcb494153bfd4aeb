// With several threads on each side, every message is received once.
// check: => outcomes(pair)=12,21 deadlock-free=holds
// check: -wake fifo => outcomes(pair)=12,21 deadlock-free=holds
// check: -wake fifo -D ROOM=2 => outcomes(pair)=12,21 deadlock-free=holds
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define ROOM 1

mol_mailbox_t box;
_Atomic int pair;

void *one(void *arg) {
    mol_put(&box, 1);
    return NULL;
}

void *two(void *arg) {
    mol_put(&box, 2);
    return NULL;
}

void *tens(void *arg) {
    pair += 10 * mol_get(&box);
    return NULL;
}

void *units(void *arg) {
    pair += mol_get(&box);
    return NULL;
}

int main(void) {
    pthread_t t[4];
    mol_mailbox_init(&box, ROOM);
    pthread_create(&t[0], NULL, one, NULL);
    pthread_create(&t[1], NULL, two, NULL);
    pthread_create(&t[2], NULL, tens, NULL);
    pthread_create(&t[3], NULL, units, NULL);
    for (int i = 0; i < 4; i++)
        pthread_join(t[i], NULL);
}
