#include <stdio.h>

count;
static total = 4;

old(a, b, c) char a; float b; { return a + b * 2 + c; }
void *nothing() { }
void narrow(unsigned char c) { printf("%d\n", c); }

main() {
    int *p = 12;
    long back = p;
    char *bytes = &total;
    void (*any)() = narrow;
    any(300);
    nothing(1, 2);
    printf("%d %ld %d %d %d\n", old(321, 1.25, 1), back, *bytes, later(3), (int)strlen("four"));
    report();
    exit(count + 3);
}

int later(int n) { return n * n; }
void report(void) { puts("done"); return; }
