#define _mm_pause() __builtin_ia32_pause()
#define _mm_mfence() __builtin_ia32_mfence()
#define _mm_lfence() __atomic_thread_fence(__ATOMIC_ACQUIRE)
#define _mm_sfence() __atomic_thread_fence(__ATOMIC_RELEASE)
#define __rdtsc() __builtin_ia32_rdtsc()

/* gcc's own functions, which need no header. */
unsigned long long __builtin_ia32_rdtsc(void);
int __builtin_popcount(unsigned);
int __builtin_popcountl(unsigned long);
int __builtin_popcountll(unsigned long long);
int __builtin_clz(unsigned);
int __builtin_clzl(unsigned long);
int __builtin_clzll(unsigned long long);
int __builtin_ctz(unsigned);
int __builtin_ctzl(unsigned long);
int __builtin_ctzll(unsigned long long);
int __builtin_parity(unsigned);
int __builtin_ffsl(long);
int __builtin_ffsll(long long);
unsigned short __builtin_bswap16(unsigned short);
unsigned __builtin_bswap32(unsigned);
unsigned long __builtin_bswap64(unsigned long);
