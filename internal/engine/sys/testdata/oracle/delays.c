#include <stdio.h>

int main(int argc, char **argv) {
    int i, last = 0, k = 300000 + argc;
    long sum = 0;
    unsigned u;
    for (i = 0; i < 1000003; i += 7)
        last = i * 2;
    printf("%d %d\n", i, last);
    for (i = 500000; i >= -400000; i -= 3)
        ;
    while (k--)
        ;
    printf("%d %d\n", i, k);
    for (u = 0x7ff00000; u != 0x80100000; u++)
        ;
    for (i = -200000; i < 1e6; i++)
        ;
    printf("%u %d\n", u, i);
    for (u = 0xfff00001; u > 5; u += 2)
        ;
    for (i = 0; i < 300000; i++)
        sum += i;
    printf("%u %ld\n", u, sum);
    for (i = 1; i % 400009; i++)
        ;
    for (k = 0; k != 1000000; k += 4)
        if (k == 700000)
            break;
    printf("%d %d\n", i, k);
}
