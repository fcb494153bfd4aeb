// A signal wakes one waiter and is not kept; a broadcast wakes all, and only a Mesa monitor has one.
// check: => deadlock-free=violated fault-free=holds
// check: -D WAKE=mol_broadcast => deadlock-free=holds termination=holds
// check: -D RULE=MOL_HOARE => deadlock-free=violated
// check: -D RULE=MOL_HOARE -D WAKES=2 => deadlock-free=holds termination=holds race-free=holds
// check: -D RULE=MOL_HOARE -D WAKE=mol_broadcast => fault-free=violated
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define RULE MOL_MESA
#define WAKE mol_signal
#define WAKES 1

mol_monitor_t m;
mol_cond_t c;
int is_open;

void *waiter(void *arg) {
    mol_enter(&m);
    if (!is_open)
        mol_wait(&c, &m);
    mol_leave(&m);
    return NULL;
}

void *opener(void *arg) {
    mol_enter(&m);
    is_open = 1;
    for (int i = 0; i < WAKES; i++)
        WAKE(&c, &m);
    mol_leave(&m);
    return NULL;
}

int main(void) {
    pthread_t t[3];
    mol_monitor_init(&m, RULE);
    pthread_create(&t[0], NULL, waiter, NULL);
    pthread_create(&t[1], NULL, waiter, NULL);
    pthread_create(&t[2], NULL, opener, NULL);
    for (int i = 0; i < 3; i++)
        pthread_join(t[i], NULL);
}
