// check: -O => deadlock-free=violated fault-free=holds
#include <pthread.h>
int v[2];
void *f(void *a) { int r = 0; while (v[r % 2] != 1) {} return 0; }
int main(void) { pthread_t a, b; pthread_create(&a, 0, f, 0); pthread_create(&b, 0, f, (void *)1); pthread_join(a, 0); pthread_join(b, 0); }
