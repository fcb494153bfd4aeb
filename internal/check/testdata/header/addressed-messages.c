// A receiver may pick its sender, each sender's messages keep their order, and a full inbox holds a sender up.
// check: => outcomes(got)=123,132,312
// check: -D FROM=2 => outcomes(got)=312
// check: -D FROM=1 => outcomes(got)=123,132
// check: -D EXTRA=16 => deadlock-free=holds
// check: -D EXTRA=17 => deadlock-free=violated
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define FROM MOL_ANYONE
#define EXTRA 0

int got;

void *first(void *arg) {
    mol_post(3, 1);
    mol_post(3, 2);
    for (int i = 0; i < EXTRA; i++)
        mol_post(0, 0);
    return NULL;
}

void *second(void *arg) {
    mol_post(3, 3);
    return NULL;
}

void *receiver(void *arg) {
    got = mol_receive(FROM);
    got = 10 * got + mol_receive(MOL_ANYONE);
    got = 10 * got + mol_receive(MOL_ANYONE);
    return NULL;
}

int main(void) {
    pthread_t t[3];
    pthread_create(&t[0], NULL, first, NULL);
    pthread_create(&t[1], NULL, second, NULL);
    pthread_create(&t[2], NULL, receiver, NULL);
    for (int i = 0; i < 3; i++)
        pthread_join(t[i], NULL);
}
