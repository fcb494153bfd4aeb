// check: => assertions=holds fault-free=holds
// Random values that are only moved and printed decide nothing, whatever the size of their block.
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
int main(void) {
    int *items = malloc(1 << 16);
    items[0] = rand();
    items = realloc(items, 1 << 17);
    assert(items != NULL);
    printf("%d\n", items[0]);
}
