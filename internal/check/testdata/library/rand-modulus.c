// check: => assertions=holds outcomes(a)=0,1,2 outcomes(b)=5,6,7 outcomes(c)=0,1 outcomes(d)=0,1,2,3
#include <assert.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>
int a, b, c, d, limit = 4;
int between(int low, int high) { return low + rand() % (high - low + 1); }
int raw(void) { return random(); }
int main(void) {
    srand(time(NULL) ^ getpid());
    usleep(between(1000, 900000));
    a = rand() % 3;
    int drawn = between(5, 7), bit = raw() & 1, below = rand() % limit;
    assert(drawn > 4 && bit < 2 && below < 4);
    b = drawn, c = bit, d = below;
}
