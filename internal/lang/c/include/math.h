#define M_E 2.718281828459045
#define M_LOG2E 1.4426950408889634
#define M_LOG10E 0.4342944819032518
#define M_LN2 0.6931471805599453
#define M_LN10 2.302585092994046
#define M_PI 3.141592653589793
#define M_PI_2 1.5707963267948966
#define M_PI_4 0.7853981633974483
#define M_1_PI 0.3183098861837907
#define M_2_PI 0.6366197723675814
#define M_SQRT2 1.4142135623730951
#define M_SQRT1_2 0.7071067811865476
#define HUGE_VAL __builtin_huge_val()
#define INFINITY ((float)__builtin_inf())
#define NAN ((float)__builtin_nan(""))
#define isnan(x) __is_nan(x)
#define isinf(x) __is_infinite(x)
#define isfinite(x) (fabs(x) < HUGE_VAL)
#define signbit(x) (copysign(1, x) < 0)

typedef float float_t;
typedef double double_t;

int __is_nan(double);
int __is_infinite(double);
long lround(double);
long long llround(double);
long lrint(double);
double modf(double, double *);
double frexp(double, int *);
double ldexp(double, int);
double fma(double, double, double);

double acos(double);
double acosh(double);
double asin(double);
double asinh(double);
double atan(double);
double atanh(double);
double cbrt(double);
double ceil(double);
double cos(double);
double cosh(double);
double erf(double);
double erfc(double);
double exp(double);
double exp2(double);
double expm1(double);
double fabs(double);
double floor(double);
double lgamma(double);
double log(double);
double log10(double);
double log1p(double);
double log2(double);
double logb(double);
double nearbyint(double);
double rint(double);
double round(double);
double sin(double);
double sinh(double);
double sqrt(double);
double tan(double);
double tanh(double);
double tgamma(double);
double trunc(double);
double atan2(double, double);
double copysign(double, double);
double fdim(double, double);
double fmax(double, double);
double fmin(double, double);
double fmod(double, double);
double hypot(double, double);
double pow(double, double);
double remainder(double, double);

float acosf(float);
float asinf(float);
float atanf(float);
float cbrtf(float);
float ceilf(float);
float cosf(float);
float expf(float);
float fabsf(float);
float floorf(float);
float logf(float);
float log10f(float);
float log2f(float);
float rintf(float);
float roundf(float);
float sinf(float);
float sqrtf(float);
float tanf(float);
float tanhf(float);
float truncf(float);
float atan2f(float, float);
float fmaxf(float, float);
float fminf(float, float);
float fmodf(float, float);
float hypotf(float, float);
float powf(float, float);

long double acosl(long double);
long double asinl(long double);
long double atanl(long double);
long double cbrtl(long double);
long double ceill(long double);
long double cosl(long double);
long double expl(long double);
long double fabsl(long double);
long double floorl(long double);
long double logl(long double);
long double log10l(long double);
long double log2l(long double);
long double rintl(long double);
long double roundl(long double);
long double sinl(long double);
long double sqrtl(long double);
long double tanl(long double);
long double tanhl(long double);
long double truncl(long double);
long double atan2l(long double, long double);
long double fmaxl(long double, long double);
long double fminl(long double, long double);
long double fmodl(long double, long double);
long double hypotl(long double, long double);
long double powl(long double, long double);
