// check: => assertions=holds fault-free=violated
// A large block moves in one step, keeps its contents, and leaves its old address dangling.
#include <assert.h>
#include <molinete.h>
#include <stdlib.h>
int *items;
int main(void) {
    int *before = items = malloc(1 << 16);
    int last = choose(2) + 1;
    items[16383] = last;
    items = realloc(items, (1 << 16) + 4 * choose(3) + 4);
    assert(items[16383] == last && items[16384] == 0);
    return *before;
}
