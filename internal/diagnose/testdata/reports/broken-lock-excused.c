// the lock is broken: both jobs can pass the test before either sets the flag. The report should not reassure.
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <assert.h>
#include <unistd.h>
#include <time.h>
int printer_free = 1;
void *job(void *arg) {
    while (!printer_free) ;     /* test ... */
    printer_free = 0;           /* ... then set: both jobs can get past */
    printf("job %ld starts\n", (long)arg);
    printf("job %ld ends\n", (long)arg);
    printer_free = 1;
    return NULL;
}
int main(void) {
    pthread_t a, b;
    pthread_create(&a, NULL, job, (void *)1);
    pthread_create(&b, NULL, job, (void *)2);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
    return 0;
}
