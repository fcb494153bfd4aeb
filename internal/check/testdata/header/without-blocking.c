// The calls that only try never block, and a loop of them is a wait like any other.
// check: -props assertions,wait-free => assertions=holds wait-free=holds
// check: => outcomes(got)=0,5,70,75
// check: -D POLL=1 => deadlock-free=violated
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define POLL 0

mol_mailbox_t box;
int got;

void *sender(void *arg) {
    assert(mol_try_put(&box, 5));
    mol_post(2, 70);
    return NULL;
}

void *receiver(void *arg) {
    int first = 0, second = 0;
    mol_try_get(&box, &first);
    mol_try_receive(MOL_ANYONE, &second);
    got = first + second;
    while (POLL && !mol_try_receive(0, &second))
        ;
    return NULL;
}

int main(void) {
    pthread_t t[2];
    mol_mailbox_init(&box, 1);
    assert(mol_try_put(&box, 1) && !mol_try_put(&box, 2) && mol_get(&box) == 1);
    pthread_create(&t[0], NULL, sender, NULL);
    pthread_create(&t[1], NULL, receiver, NULL);
    for (int i = 0; i < 2; i++)
        pthread_join(t[i], NULL);
}
