// A monitor is a lock, and a fair one under -wake fifo.
// check: => exclusion=holds progress=holds starvation-free=violated
// check: -wake fifo => exclusion=holds starvation-free=holds
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

mol_monitor_t m;

void *worker(void *arg) {
    for (;;) {
        noncritical();
        cs_request();
        mol_enter(&m);
        cs_enter(0);
        cs_leave(0);
        mol_leave(&m);
    }
    return NULL;
}

int main(void) {
    pthread_t t[3];
    mol_monitor_init(&m, MOL_HOARE);
    pthread_create(&t[0], NULL, worker, NULL);
    pthread_create(&t[1], NULL, worker, NULL);
    pthread_create(&t[2], NULL, worker, NULL);
    for (int i = 0; i < 3; i++)
        pthread_join(t[i], NULL);
}
