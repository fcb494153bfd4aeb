#include <math.h>

int __is_nan(double x) { return x != x; }
int __is_infinite(double x) { return (x == HUGE_VAL) - (x == -HUGE_VAL); }
long lround(double x) { return round(x); }
long long llround(double x) { return round(x); }
long lrint(double x) { return rint(x); }
double ldexp(double x, int power) { return x * exp2(power / 2) * exp2(power - power / 2); }
double fma(double x, double y, double z) { return x * y + z; }

double modf(double x, double *whole) {
    *whole = trunc(x);
    return copysign(isinf(x) ? 0 : x - trunc(x), x);
}

double frexp(double x, int *power) {
    *power = x == 0 || !isfinite(x) ? 0 : logb(x) + 1;
    return ldexp(x, -*power);
}
