// check: => assertions=violated
#include <assert.h>
#include <stdlib.h>
struct box { int value; } *box;
int main(void) {
    unsigned seed = 1;
    box = malloc(sizeof *box);
    box->value = rand_r(&seed) % 100;
    assert(box->value != 37);
}
