// A store of a variable's first value must still take effect when the search meets other values only later.
// check: => outcomes(turn)=0,2
#include <pthread.h>

volatile int turn, go;

void *clearer(void *arg) {
    go = 1;
    turn = 0;
    return NULL;
}

void *setter(void *arg) {
    for (int i = 0; i < 4; i++)
        go = i;
    turn = 2;
    return NULL;
}

int main(void) {
    pthread_t t[2];
    pthread_create(&t[0], NULL, clearer, NULL);
    pthread_create(&t[1], NULL, setter, NULL);
    for (int i = 0; i < 2; i++)
        pthread_join(t[i], NULL);
    return 0;
}
