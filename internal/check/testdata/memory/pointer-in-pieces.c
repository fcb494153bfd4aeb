// check: -D WAY=0 => assertions=violated race-free=violated fault-free=holds
// check: -D WAY=1 => assertions=violated race-free=violated fault-free=holds
// check: -D WAY=2 => assertions=violated race-free=violated fault-free=holds
// check: -D WAY=3 => assertions=violated race-free=violated fault-free=holds
// check: -D WAY=4 => assertions=violated race-free=violated fault-free=holds
// check: -D WAY=5 => assertions=violated race-free=violated fault-free=holds
// check: -D WAY=6 => assertions=violated race-free=violated fault-free=holds
// check: -D WAY=7 => assertions=violated race-free=violated fault-free=holds
// check: -D WAY=8 => assertions=violated race-free=violated fault-free=holds
// check: -D WAY=9 => assertions=violated race-free=violated fault-free=holds
// check: -D WAY=0 -model tso => assertions=violated fault-free=holds
// However a pointer reaches another thread, its owner's later store is a step that can come too late.
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/msg.h>
#include <unistd.h>

struct __attribute__((packed)) packet { char kind; int *item; char rest[7]; };
struct letter { long type; int *item; };
union halves { int *item; unsigned half[2]; };

unsigned char bytes[16];
struct packet packet, *sent;
uintptr_t masked, high, low;
union halves halves;
int fd[2], queue;
sem_t ready;

void put(int *item) {
#if WAY == 0
    for (int i = 0; i < 8; i++) bytes[i] = ((unsigned char *)&item)[i];
#elif WAY == 1
    memcpy(bytes + 1, &item, sizeof item);
#elif WAY == 2
    struct packet *fresh = malloc(sizeof *fresh);
    fresh->item = item;
    sent = fresh;
#elif WAY == 3
    struct packet own = {'a', item};
    memcpy(&packet, &own, sizeof own);
#elif WAY == 4
    masked = (uintptr_t)item ^ 0x5a5a5a5a5a5a5a5a;
#elif WAY == 5
    high = (uintptr_t)item >> 32, low = (uint32_t)(uintptr_t)item;
#elif WAY == 6
    union halves own = {item};
    halves.half[0] = own.half[0], halves.half[1] = own.half[1];
#elif WAY == 7
    struct letter letter = {1, item};
    msgsnd(queue, &letter, sizeof letter.item, 0);
#elif WAY == 8
    for (int i = 0; i < 8; i++) write(fd[1], (char *)&item + i, 1);
#else
    masked = ~(uintptr_t)item;
#endif
}

int *get(void) {
    int *item;
    struct letter letter;
    switch (WAY) {
    case 0: return memcpy(&item, bytes, 8), item;
    case 1: return memcpy(&item, bytes + 1, 8), item;
    case 2: return sent->item;
    case 3: return packet.item;
    case 4: return (int *)(masked ^ 0x5a5a5a5a5a5a5a5a);
    case 5: return (int *)(high << 32 | low);
    case 6: return halves.item;
    case 7: return msgrcv(queue, &letter, sizeof letter.item, 0, 0), letter.item;
    case 8: return read(fd[0], &item, 8), item;
    default: return (int *)~masked;
    }
}

void *consumer(void *arg) {
    sem_wait(&ready);
    assert(*get() == 1);
    return NULL;
}

int main(void) {
    pthread_t t;
    pipe(fd);
    queue = msgget(IPC_PRIVATE, 0600);
    sem_init(&ready, 0, 0);
    pthread_create(&t, NULL, consumer, NULL);
    int *item = calloc(1, sizeof *item);
    put(item);
    sem_post(&ready);
    *item = 1;
    pthread_join(t, NULL);
}
