// check: => fault-free=holds race-free=holds assertions=holds outcomes(seen)=7
// The variables of main outlast its pthread_exit.
#include <assert.h>
#include <pthread.h>
int seen;
void *look(void *at) {
    seen = *(int *)at;
    assert(seen == 7);
    return NULL;
}
int main(void) {
    pthread_t thread;
    int number = 7;
    pthread_create(&thread, NULL, look, &number);
    pthread_exit(NULL);
}
