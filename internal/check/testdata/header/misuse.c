// Each misuse of the header's objects is a fault.
// check: => fault-free=holds
// check: -D MISTAKE=1 => fault-free=violated
// check: -D MISTAKE=2 => fault-free=violated
// check: -D MISTAKE=3 => fault-free=violated
// check: -D MISTAKE=4 => fault-free=violated
// check: -D MISTAKE=5 => fault-free=violated
// check: -D MISTAKE=6 => fault-free=violated
// check: -D MISTAKE=7 => fault-free=violated
// check: -D MISTAKE=8 => fault-free=violated
// check: -D MISTAKE=9 => fault-free=violated
// check: -D MISTAKE=10 => fault-free=violated
// check: -D MISTAKE=11 => fault-free=violated
// check: -D MISTAKE=12 => fault-free=violated
// check: -D MISTAKE=13 => fault-free=violated
// check: -D MISTAKE=14 => fault-free=violated
// check: -D MISTAKE=15 => fault-free=violated
// check: -D MISTAKE=16 => fault-free=violated
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define MISTAKE 0

mol_monitor_t m, fresh;
mol_cond_t c;
mol_mailbox_t box;
mol_register_t r;

int main(void) {
    mol_monitor_init(&m, MOL_MESA);
    mol_register_init(&r, MOL_SAFE, 2);
    switch (MISTAKE) {
    case 1: mol_enter(&fresh); break;
    case 2: mol_monitor_init(&fresh, 0); break;
    case 3: mol_leave(&m); break;
    case 4: mol_wait(&c, &m); break;
    case 5: mol_signal(&c, &m); break;
    case 6: mol_get(&box); break;
    case 7: mol_mailbox_init(&box, 17); break;
    case 8: mol_post(MOL_ANYONE, 0); break;
    case 9: mol_receive(-2); break;
    case 10: mol_deadline(0); break;
    case 11: mol_pause(-1); break;
    case 12: mol_register_init(&r, 0, 2); break;
    case 13: mol_register_init(&r, MOL_SAFE, 65); break;
    case 14: mol_write(&r, 2); break;
    case 15: mol_read(NULL); break;
    case 16: mol_dequeue(NULL); break;
    }
}
