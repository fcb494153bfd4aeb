// After a signal, Hoare's order is waiter (1), signaller (2), newcomer (3). Mesa's signaller goes on, and the rest compete.
// check: => outcomes(order)=123 race-free=holds deadlock-free=holds
// check: -wake fifo => outcomes(order)=123
// check: -spurious -model weak => outcomes(order)=123
// check: -D RULE=MOL_MESA => outcomes(order)=213,231 race-free=holds deadlock-free=holds
// check: -D RULE=MOL_MESA -wake fifo -spurious => outcomes(order)=213,231
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define RULE MOL_HOARE

mol_monitor_t m;
mol_cond_t c;
mol_mailbox_t waiting, signalling;
int order;

void *waiter(void *arg) {
    mol_enter(&m);
    mol_put(&waiting, 0);
    mol_wait(&c, &m);
    order = 10 * order + 1;
    mol_leave(&m);
    return NULL;
}

void *signaller(void *arg) {
    mol_get(&waiting);
    mol_enter(&m);
    mol_put(&signalling, 0);
    mol_signal(&c, &m);
    order = 10 * order + 2;
    mol_leave(&m);
    return NULL;
}

void *newcomer(void *arg) {
    mol_get(&signalling);
    mol_enter(&m);
    order = 10 * order + 3;
    mol_leave(&m);
    return NULL;
}

int main(void) {
    pthread_t t[3];
    mol_monitor_init(&m, RULE);
    mol_mailbox_init(&waiting, 1);
    mol_mailbox_init(&signalling, 1);
    pthread_create(&t[0], NULL, waiter, NULL);
    pthread_create(&t[1], NULL, signaller, NULL);
    pthread_create(&t[2], NULL, newcomer, NULL);
    for (int i = 0; i < 3; i++)
        pthread_join(t[i], NULL);
}
