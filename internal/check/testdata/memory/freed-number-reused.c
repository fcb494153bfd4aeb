// check: => fault-free=violated
#include <stdlib.h>

_Alignas(8) char pool[16];

int main(void) {
    int **slot = (int **)pool;
    *slot = malloc(sizeof(int));
    free(*slot);
    int *other = malloc(sizeof(int));
    **slot = 7;
    free(other);
}
