// check: => fault-free=violated
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    char code[4];
    for (int i = 0; i < 4; i++)
        code[i] = rand() % 3 + rand() % 2;
    printf("%s\n", code);
}
