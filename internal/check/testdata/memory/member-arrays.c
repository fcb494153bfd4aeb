// check: -D USE=0 => fault-free=holds
// check: -D USE=1 => fault-free=violated
// check: -D USE=2 => fault-free=violated
// check: -D USE=3 => fault-free=violated
// check: -D USE=4 => fault-free=violated
// check: -D USE=5 => fault-free=violated
// check: -D USE=6 => fault-free=violated
// check: -D USE=7 => fault-free=violated
// check: -D USE=1 -O => fault-free=violated
#include <semaphore.h>
#include <stdlib.h>

struct table {
    int before, items[2], grid[2][3];
    struct { int id, meals; } seats[2];
    sem_t forks[2], room;
    char text[1];
} table;
int two = 2;

int main(void) {
    struct table *t = calloc(1, sizeof *t + 8);
    sem_init(&t->room, 0, 1);
    switch (USE) {
    case 0: /* the end of an array may be pointed to, and the last member may be longer than it says */
        for (int *p = t->items; p < &t->items[two] && p != &table.items[2]; p++) *p = 1;
        t->text[7] = t->grid[two - 1][two];
        break;
    case 1: t->items[two] = 1; break;
    case 2: table.items[2] = 1; break;
    case 3: table.before = *(table.items + (two - 3)); break;
    case 4: t->grid[1][two + 1]++; break;
    case 5: t->seats[two].id = 1; break;
    case 6: sem_wait(&t->forks[two]); break;
    case 7: t->text[two - 3] = 1; break;
    }
}
