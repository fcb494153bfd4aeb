/* The generators that are made from others. */
#include <stdlib.h>
#include <sys/random.h>

int srand48_r(long seed, struct drand48_data *g) {
    *g = (struct drand48_data){{0x330e, seed, seed >> 16}};
    return 0;
}

int drand48_r(struct drand48_data *g, double *to) { return *to = erand48(g->__state), 0; }
int lrand48_r(struct drand48_data *g, long *to) { return *to = nrand48(g->__state), 0; }

/* Those that Linux seeds itself share a state that no seed of the program's touches. */
static _Thread_local unsigned short entropy[3];

int gettid(void);

static unsigned short *own_entropy(void) {
    entropy[2] += gettid();
    return entropy;
}

unsigned arc4random(void) { return erand48(own_entropy()) * 0x1p32; }
unsigned arc4random_uniform(unsigned bound) { return bound ? nrand48(own_entropy()) % bound : 0; }

ssize_t getrandom(void *to, size_t size, unsigned flags) {
    for (size_t i = 0; i < size; i++)
        ((unsigned char *)to)[i] = arc4random() >> 24;
    return size;
}
