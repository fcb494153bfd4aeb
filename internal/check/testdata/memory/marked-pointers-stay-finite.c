// check: => fault-free=holds deadlock-free=holds
// A mark in a low bit, a test of alignment and a difference disguise nothing, so the numbers are still reused.
#include <stdint.h>
#include <stdlib.h>

uintptr_t head;
_Alignas(8) char pool[8];

int main(void) {
    for (;;) {
        char *block = malloc(8), *end = block + 8;
        head = (uintptr_t)block | 1;
        *(char **)pool = block;
        if ((uintptr_t)block % 8 == 0 && end - block == 8)
            free((void *)(head & ~(uintptr_t)1));
    }
}
