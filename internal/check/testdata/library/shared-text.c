// A buffer that sprintf fills, or that printf prints, races like any other memory.
// check: => race-free=violated
// check: -D FILLS=0 => race-free=violated
// check: -D LOCKED=1 => race-free=holds
// check: -D LOCKED=1 -model weak => race-free=holds
#include <pthread.h>
#include <stdio.h>

#define FILLS 1
#define LOCKED 0

pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
char text[16] = "hello";

void *user(void *arg) {
    if (LOCKED)
        pthread_mutex_lock(&m);
    if (arg)
        printf("%s\n", text);
    else if (FILLS)
        sprintf(text, "%d", 42);
    else
        text[3] = 'p';
    if (LOCKED)
        pthread_mutex_unlock(&m);
    return NULL;
}

int main(void) {
    pthread_t t[2];
    for (long i = 0; i < 2; i++)
        pthread_create(&t[i], NULL, user, (void *)i);
    for (int i = 0; i < 2; i++)
        pthread_join(t[i], NULL);
    return 0;
}
