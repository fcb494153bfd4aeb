/* The generators that are made from others. */
#include <errno.h>
#include <stdlib.h>
#include <sys/random.h>

int __random_r(struct random_data *);
void __srandom_r(struct random_data *, unsigned);
void __set_errno(int);

int random_r(struct random_data *g, int *to) { return *to = __random_r(g), 0; }
int srandom_r(unsigned seed, struct random_data *g) { return __srandom_r(g, seed), 0; }

/* The size of the buffer picks the generator, whose state is kept in g itself. */
int initstate_r(unsigned seed, char *buffer, size_t size, struct random_data *g) {
    if (size < 8)
        return __set_errno(EINVAL), -1;
    int lag = size < 32 ? 1 : size < 64 ? 7 : size < 128 ? 15 : size < 256 ? 31 : 63;
    g->__long_lag = lag;
    g->__short_lag = lag == 7 || lag == 31 ? 3 : 1;
    return srandom_r(seed, g);
}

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

int getentropy(void *to, size_t size) { return size > 256 ? (__set_errno(EIO), -1) : (getrandom(to, size, 0), 0); }
