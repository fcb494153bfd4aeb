// What a course's headers and macros expect of gcc.
#include <stdio.h>

extern FILE *stdin, *stderr;
extern int never_defined, nor_this[];
extern struct unknown nothing;

#define SAY(format, ...) printf(format,##__VA_ARGS__)
#define QUOTE(x) #x
#define TEXT(x) QUOTE(x)

int first(int [static 2]);
int corner(int, int [const *][*]);
int first(int a[static const 2]) { return a[0]; }
int corner(int n, int m[restrict n][n]) { return m[n - 1][n - 1]; }

int sum(int count, ...) {
    __builtin_va_list list, copy;
    __builtin_va_start(list, count);
    __builtin_va_copy(copy, list);
    int total = 0;
    while (count--) total += __builtin_va_arg(copy, int);
    __builtin_va_end(copy);
    __builtin_va_end(list);
    return total;
}

enum colour { RED };

int main(void) {
    int m[2][2] = {{1, 2}, {3, 4}}, i = 1, *p = &i;
    const volatile char c = 0;
    enum colour e = RED;
    __SIZE_TYPE__ size = __SIZEOF_LONG_LONG__;
    __pid_t pid = 0;
    SAY("%d %d %d %d\n", first(m[1]), corner(2, m), sum(3, 1, 2, 3), m[*p][(const int)0]);
    SAY("line " TEXT(__LINE__) "\n");
    SAY("%d %d %d\n", _Generic(c, char: 1, const volatile char: 2), _Generic(e, unsigned: 1, default: 2), (int)size + pid);
    SAY("%d %d\n", __builtin_types_compatible_p(const char *, char *), __builtin_types_compatible_p(char *const, char *));
}
