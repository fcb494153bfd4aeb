#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int add(int a, int b) { return a + b; }
static int sub(int a, int b) { return a - b; }
static int (*pick(int i))(int, int) { return i ? sub : &add; }
static void swap(int *a, int *b) { int t = *a; *a = *b; *b = t; }
static int bump(int n) { int *p = &n; ++*p; return n; }

static long trace(int n, int m[n][n]) {
    long sum = 0;
    for (int i = 0; i < n; i++)
        sum += m[i][i];
    return sum + sizeof *m;
}

int main(int argc, char *argv[]) {
    int a[5] = { 1, 2, 3, 4, 5 }, *p = a, *end = &a[5], two = 2;
    *p++ = 9;
    printf("%d %d %td %d %d %d\n", *p, 2[a], end - p, p < end, *(two + p), (end - 1)[-1]);
    p += 2, p -= 1, --p;
    swap(p, a);
    printf("%d %d %d %zu\n", a[0], a[1], bump(1), sizeof *&a);
    int (*ops[])(int, int) = { add, sub };
    printf("%d %d %d\n", ops[1](5, 2), (*ops[0])(5, 2), pick(1)(1, 2));
    int (*say)(const char *, ...) = printf;
    void *(*get)(size_t) = malloc;
    char *text = strcpy(get(8), "abc");
    say("%s %d %.1f\n", text, 7, 2.5);
    void *number = (void *)(long)-5;
    printf("%d %ld %d\n", (int)(long)number, (void *)7 - (void *)0, *(char *)((void *)text + 1));
    for (int n = 1; n <= 3; n++) {
        int m[n][n], (*row)[n] = m;
        typedef char line[n + 1];
        for (int i = 0; i < n * n; i++)
            m[i / n][i % n] = i;
        row += n - 1;
        printf("%ld %zu %d %td %zu %zu\n", trace(n, m), sizeof m, (*row)[0], row - m, sizeof(line), sizeof(int[n][2]));
    }
    int n = argc + 2;
    double (*grid)[n] = calloc(2, sizeof *grid);
    grid[1][2] = 1.5;
    grid = realloc(grid, 3 * sizeof(double[n]));
    printf("%g %d\n", ((double *)grid)[5], argv[argc] == NULL);
    char **words = (char *[]){ "x", "yz" };
    printf("%c\n", *++*++words);
    __typeof__(a[0]) copy = a[2];
    __auto_type same = &copy;
    return *same;
}
