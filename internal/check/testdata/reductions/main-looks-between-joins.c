// Equal threads are not interchangeable for a main that looks at memory between its joins.
// check: -props assertions => outcomes(between)=1,2 outcomes(count)=2
#include <pthread.h>
#include <molinete.h>

volatile int count;
int between;

void *adder(void *arg) {
    fetch_and_add(&count, 1);
    return NULL;
}

int main(void) {
    pthread_t t[2];
    for (int i = 0; i < 2; i++)
        pthread_create(&t[i], NULL, adder, NULL);
    pthread_join(t[1], NULL);
    between = count;
    pthread_join(t[0], NULL);
    return 0;
}
