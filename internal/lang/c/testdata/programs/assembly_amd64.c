#include <stdio.h>

int x = 1, lock;
long wide = 1L << 32;
unsigned char byte = 255;

static unsigned swap(volatile unsigned *address, unsigned next) {
    unsigned result;
    asm volatile("lock; xchgl %0, %1" : "+m"(*address), "=a"(result) : "1"(next) : "cc");
    return result;
}

static char compare_and_swap(int *p, int old, int next) {
    unsigned char done;
    __asm__ __volatile__(" lock\n cmpxchgl %2,%1\n sete %0\n" : "=q"(done), "=m"(*p) : "r"(next), "m"(*p), "a"(old) : "memory");
    return done;
}

static int found_by_swap(int *p, int old, int next) {
    int found;
    asm volatile("lock cmpxchg %[next], %[where]" : "=a"(found), [where] "+m"(*p) : [next] "r"(next), "0"(old));
    return found;
}

static int fetch_add(int *p, int value) {
    asm volatile("lock; xaddl %%eax, %2;" : "=a"(value) : "a"(value), "m"(*p) : "memory");
    return value;
}

int main(void) {
    asm("mfence");
    __asm volatile("mfence" ::: "memory");
    asm volatile("" ::: "memory");
    asm volatile("pause; rep; nop");
    asm volatile("lock; addl $0,0(%%rsp)" ::: "memory");
    asm("incl %0" : "+m"(x));
    asm("lock incl %0" : "=m"(x) : "m"(x));
    asm("lock; addl %1, %0" : "+m"(x) : "i"(10));
    asm volatile("lock decq (%0)" : : "r"(&wide) : "memory");
    asm("incb %0" : "+m"(byte));
    printf("%d %ld %d\n", x, wide, byte);
    unsigned cell = 3, was = swap(&cell, 4);
    int key = 1;
    asm volatile("xchg %1, %0" : "+r"(key), "+m"(lock));
    printf("%u %u %d %d\n", was, cell, key, lock);
    int first = compare_and_swap(&x, 0, 5), second = compare_and_swap(&x, 13, 5);
    int third = found_by_swap(&x, 4, 6), fourth = fetch_add(&x, 2);
    printf("%d %d %d %d %d\n", first, second, third, fourth, x);
    asm volatile("movl %1, %%eax\n\taddl $3, %%eax\n\tmovl %%eax, %0" : "=m"(x) : "m"(x) : "eax");
    printf("%d\n", x);
}
