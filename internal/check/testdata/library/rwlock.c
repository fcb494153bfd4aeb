// check: => exclusion=holds race-free=holds starvation-free=violated possible("two read")=true
// check: -wake fifo => exclusion=holds starvation-free=holds possible("two read")=true
#include <molinete.h>
#include <pthread.h>
pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
_Atomic int readers;
void *reader(void *unused) {
    for (;;) {
        pthread_rwlock_rdlock(&lock);
        cs_share(0);
        possible(++readers == 2, "two read");
        readers--;
        cs_leave(0);
        pthread_rwlock_unlock(&lock);
    }
}
int main(void) {
    pthread_t threads[2];
    for (int i = 0; i < 2; i++)
        pthread_create(&threads[i], NULL, reader, NULL);
    for (;;) {
        cs_request();
        pthread_rwlock_wrlock(&lock);
        cs_enter(0);
        cs_leave(0);
        pthread_rwlock_unlock(&lock);
    }
}
