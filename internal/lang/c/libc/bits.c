/* gcc's built-in functions that count and move bits. */
#include <time.h>
#include <x86intrin.h>

long __clock_gettime(clockid_t);

/* The processor runs at 1 GHz. */
unsigned long long __builtin_ia32_rdtsc(void) { return __clock_gettime(CLOCK_MONOTONIC); }

int __builtin_popcountl(unsigned long x) {
    int count = 0;
    for (; x; x &= x - 1)
        count++;
    return count;
}

int __builtin_clzl(unsigned long x) {
    int count = 64;
    for (; x; x >>= 1)
        count--;
    return count;
}

int __builtin_ctzl(unsigned long x) { return __builtin_popcountl((x & -x) - 1); }
int __builtin_popcount(unsigned x) { return __builtin_popcountl(x); }
int __builtin_popcountll(unsigned long long x) { return __builtin_popcountl(x); }
int __builtin_clz(unsigned x) { return __builtin_clzl(x) - 32; }
int __builtin_clzll(unsigned long long x) { return __builtin_clzl(x); }
int __builtin_ctz(unsigned x) { return __builtin_ctzl(x); }
int __builtin_ctzll(unsigned long long x) { return __builtin_ctzl(x); }
int __builtin_parity(unsigned x) { return __builtin_popcountl(x) & 1; }
int __builtin_ffsl(long x) { return x ? __builtin_ctzl(x) + 1 : 0; }
int __builtin_ffsll(long long x) { return __builtin_ffsl(x); }
unsigned short __builtin_bswap16(unsigned short x) { return x << 8 | x >> 8; }
unsigned __builtin_bswap32(unsigned x) { return (unsigned)__builtin_bswap16(x) << 16 | __builtin_bswap16(x >> 16); }
unsigned long __builtin_bswap64(unsigned long x) { return (unsigned long)__builtin_bswap32(x) << 32 | __builtin_bswap32(x >> 32); }
