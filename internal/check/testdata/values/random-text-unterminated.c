// check: => fault-free=violated
#include <stdio.h>
#include <stdlib.h>
char key[4];
int main(void) {
    for (int i = 0; i < 4; i++) key[i] = rand() % 100;
    printf("%s\n", key);
}
