// check: => fault-free=violated|unknown
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

atomic_int a = 2, b = 0;
int slot[2];

void *mover(void *arg) {
    a--;
    b++;
    return NULL;
}

int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, mover, NULL);
    slot[rand() % (a + b)] = 1;
    pthread_join(t, NULL);
}
