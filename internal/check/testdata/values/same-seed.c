// check: => assertions=holds|unknown
#include <assert.h>
#include <stdlib.h>

int main(void) {
    srand(1);
    int first = rand() % 4;
    srand(1);
    assert(rand() % 4 == first);
}
