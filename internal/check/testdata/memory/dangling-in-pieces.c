// check: -D WAY=0 => fault-free=violated
// check: -D WAY=1 => fault-free=violated
// check: -D WAY=2 => fault-free=violated
// check: -D WAY=3 => fault-free=violated
// A freed block's number is not given out again while a pointer to it is in a pipe, disguised or unaligned.
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

struct __attribute__((packed)) packet { char kind; int *item; } shared;

int main(void) {
    struct packet own;
    int fd[2], *box[1] = {malloc(sizeof(int))};
    uintptr_t masked = 0;
    pipe(fd);
    if (WAY == 0) write(fd[1], box, 8);
    if (WAY == 1) masked = ~(uintptr_t)box[0];
    if (WAY == 2) own.item = box[0];
    if (WAY == 3) shared.item = box[0];
    int *old = box[0];
    box[0] = NULL;
    free(old);
    int *other = malloc(sizeof(int));
    if (WAY == 0) read(fd[0], box, 8);
    if (WAY == 1) box[0] = (int *)~masked;
    if (WAY == 2) box[0] = own.item;
    if (WAY == 3) box[0] = shared.item;
    *box[0] = 7;
    return other == NULL;
}
