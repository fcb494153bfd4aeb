#include <stdio.h>

double table[] = { 1, -2.5, 1e3, 0x1p-2, 1.0f / 3 };
float third = 1.0 / 3;

static float halve(float x) { return x / 2; }
static double mean(const double *v, int n) {
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += v[i];
    return sum / n;
}

int main(void) {
    float f = 0.1f;
    double d = 0.1, zero = 0, negative = -zero, nan = zero / zero;
    printf("%.10f %.17g %d\n", f * 3, d * 3, f == d);
    printf("%.8f %.3f %.9f\n", halve(7), mean(table, 5), third);
    printf("%d %d %ld %u %lu\n", (int)-2.9, (char)65.5, (long)1e15, (unsigned)3e9, (unsigned long)1e19);
    printf("%d %d %d %d %d\n", !negative, nan == nan, nan != nan, nan > 0, !(nan >= 0));
    if (negative)
        puts("minus zero is true");
    if (nan && !(nan == 0))
        puts("nan is true");
    int i = 7;
    i *= 1.5;
    f++, d--, f /= 3;
    unsigned long big = -1;
    long double wide = 2.5L;
    printf("%d %.9f %g %g %.1f %Lf\n", i, f, d, (double)big, (float)16777217, wide * 2);
    for (float x = 0; x < 1; x += 0.25)
        printf("%5.2f", x > 0.3 ? x : -x);
    printf(" %f\n", 1 / zero);
}
