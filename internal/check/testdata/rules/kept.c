// check: => rule(1)=holds rule(2)=holds rule(3)=holds rule(4)=holds rule(5)=holds rule(6)=violated rule(7)=holds
// check: -O => rule(1)=holds rule(2)=holds rule(4)=holds rule(5)=holds rule(7)=holds
// A place keeps its variables as they were on entering, and what they point to is read as it is now.
#include <pthread.h>

// rule: always inside(cross) == inside(cross, id == 1 || id == 2)
// rule: always !inside(cross, car.lane != id || lanes[1] != 7)
// rule: possible inside(cross, *fuel == 4)
// rule: always all(i, 1, 3, inside(cross, id == i) <= 1)
// rule: possible inside(cross, mine == 20) && id == 9
// rule: always !inside(cross, *fuel == 3)
// rule: always inside(cross, id == 1 && inside(cross, id == 2)) <= 1

struct car { char name[3]; int lane; };
typedef int cross;
int id = 9;
_Thread_local int mine;

void *drive(void *arg) {
    int id = (long)arg, i = 0, tank = 5, *fuel = &tank, lanes[2] = {0, 7};
    struct car car = {"ab", id};
    mine = 10 * id;
    // begin cross
    id = car.lane = lanes[1] = mine = i;
    tank--;
    tank--;
    tank--;
    // end cross
    return 0;
}

int main(void) {
    pthread_t t[2];
    for (long i = 0; i < 2; i++) pthread_create(&t[i], 0, drive, (void *)(i + 1));
    for (int i = 0; i < 2; i++) pthread_join(t[i], 0);
}
