// check: => assertions=violated race-free=violated
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

int fd[2];

void *consumer(void *arg) {
    int *item;
    read(fd[0], &item, sizeof item);
    assert(*item == 1);
    return NULL;
}

int main(void) {
    pthread_t t;
    pipe(fd);
    pthread_create(&t, NULL, consumer, NULL);
    int *item = calloc(1, sizeof *item);
    write(fd[1], &item, sizeof item);
    *item = 1;
    pthread_join(t, NULL);
}
