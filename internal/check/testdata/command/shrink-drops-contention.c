// The smaller program keeps more guests than seats.
// check: -shrink -timeout 4s => possible("the room is full")=true deadlock-free=holds|unknown
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <assert.h>
#include <unistd.h>
#include <time.h>
#include <molinete.h>
#define SEATS 5
#define GUESTS 16
sem_t seats, counter, ask, answer;
void *teller(void *arg) { for (;;) { sem_wait(&ask); sem_post(&answer); } }
void *guest(void *arg) {
    int me = *(int *)arg;
    for (;;) {
        if (sem_trywait(&seats) == 0) {
            sem_wait(&counter); sem_post(&seats); sem_post(&ask);
            printf("%d is served\n", me);
            sem_wait(&answer); sem_post(&counter);
        } else {
            possible(1, "the room is full");
            printf("%d leaves\n", me);
        }
    }
}
int main(void) {
    pthread_t t[GUESTS], c;
    sem_init(&seats, 0, SEATS); sem_init(&counter, 0, 1); sem_init(&ask, 0, 0); sem_init(&answer, 0, 0);
    for (int k = 0; k < GUESTS; k++) { int *p = malloc(sizeof *p); *p = k; pthread_create(&t[k], NULL, guest, p); }
    pthread_create(&c, NULL, teller, NULL);
    pthread_join(c, NULL);
}
