// check: => assertions=violated
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
int n = 1;
void *widen(void *unused) { n = 3; return NULL; }
int main(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, widen, NULL);
    assert(rand() % n != 2);
    pthread_join(thread, NULL);
}
