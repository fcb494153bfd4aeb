// Only an atomic register stops a later reader from going back, and none is wrong outside a write.
// check: => assertions=holds outcomes(pair)=0,1,2,11,12,22 race-free=holds
// check: -D KIND=MOL_REGULAR => assertions=holds outcomes(pair)=0,1,2,10,11,12,21,22
// check: -D KIND=MOL_SAFE => assertions=holds outcomes(pair)=0,1,2,10,11,12,20,21,22
// check: -props wait-free -D SECOND=0 => wait-free=holds
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define KIND MOL_ATOMIC
#define SECOND 1

mol_register_t r;
int pair;

void *writer(void *arg) {
    mol_write(&r, 1);
    mol_write(&r, 2);
    return NULL;
}

void *first(void *arg) {
    mol_post(3, mol_read(&r));
    return NULL;
}

void *second(void *arg) {
    if (SECOND)
        pair = 10 * mol_receive(2) + mol_read(&r);
    return NULL;
}

int main(void) {
    pthread_t t[3];
    mol_register_init(&r, KIND, 3);
    pthread_create(&t[0], NULL, writer, NULL);
    pthread_create(&t[1], NULL, first, NULL);
    pthread_create(&t[2], NULL, second, NULL);
    for (int i = 0; i < 3; i++)
        pthread_join(t[i], NULL);
    assert(mol_read(&r) == 2);
}
