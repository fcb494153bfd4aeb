// Writing the value that is there already disturbs only a safe register, and two writers at once are a fault.
// check: => outcomes(got)=0 fault-free=holds
// check: -D KIND=MOL_SAFE => outcomes(got)=0,1
// check: -D OTHER=writer => fault-free=violated
#include <assert.h>
#include <pthread.h>
#include <molinete.h>

#define KIND MOL_REGULAR
#define OTHER reader

mol_register_t r;
int got;

void *writer(void *arg) {
    mol_write(&r, 0);
    return NULL;
}

void *reader(void *arg) {
    got = mol_read(&r);
    return NULL;
}

int main(void) {
    pthread_t t[2];
    mol_register_init(&r, KIND, 2);
    pthread_create(&t[0], NULL, writer, NULL);
    pthread_create(&t[1], NULL, OTHER, NULL);
    for (int i = 0; i < 2; i++)
        pthread_join(t[i], NULL);
}
