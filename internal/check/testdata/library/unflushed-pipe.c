// check: => deadlock-free=violated
// check: -D FLUSH=1 => deadlock-free=holds assertions=holds
// check: -model weak -D FLUSH=1 => deadlock-free=holds assertions=holds race-free=holds
// A question that stays in its FILE's buffer is never answered.
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#define FLUSH 0

int there[2], back[2], data;

void *answer(void *arg) {
    int n;
    fscanf(fdopen(there[0], "r"), "%d", &n);
    assert(n == 7 && data == 1);
    write(back[1], "y", 1);
    return NULL;
}

int main(void) {
    pthread_t t;
    char reply;
    pipe(there), pipe(back);
    FILE *out = fdopen(there[1], "w");
    pthread_create(&t, NULL, answer, NULL);
    data = 1;
    fprintf(out, "7\n");
    if (FLUSH)
        fflush(out);
    read(back[0], &reply, 1);
    pthread_join(t, NULL);
}
