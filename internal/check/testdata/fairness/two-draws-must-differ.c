// check: => termination=holds
// Each draw could take both its values while the two always agree, but that has probability 0.
#include <pthread.h>
#include <stdlib.h>
void *toss(void *arg) {
    int a, b;
    do { a = rand() % 2; b = rand() % 2; } while (a == b);
    return NULL;
}
int main(void) {
    pthread_t t;
    pthread_create(&t, NULL, toss, NULL);
    pthread_join(t, NULL);
}
