// A spinner can leave on two values that never held together.
// check: => possible("left")=true
// check: -props assertions => possible("left")=true
#include <pthread.h>
#include <molinete.h>

volatile int a, b;

void *flipper(void *arg) {
    b = 1;
    b = 0;
    a = 1;
    a = 0;
    b = 1;
    return NULL;
}

void *spinner(void *arg) {
    while (!(a && b)) {}
    possible(1, "left");
    return NULL;
}

int main(void) {
    pthread_t t[2];
    pthread_create(&t[0], NULL, flipper, NULL);
    pthread_create(&t[1], NULL, spinner, NULL);
    pthread_join(t[0], NULL);
    return 0;
}
