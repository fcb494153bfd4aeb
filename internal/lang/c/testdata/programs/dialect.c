#include <stddef.h>
#include <stdio.h>

#if __has_include(<pthread.h>) && !__has_include("absent.h") && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define FOUND 1
#elif __has_include(<stdio.h>)
#define FOUND 2
#endif
#define LOG(format, ...) printf(format __VA_OPT__(,) __VA_ARGS__)
#define SAY(format, rest...) printf(format, ##rest)
#define ALL(rest...) printf(rest), puts(#rest)

#pragma pack(push, 2)
struct two { char c; long l; };
#pragma pack(push, 1)
struct one { char c; int i; unsigned char bits : 3; };
#pragma pack(pop)
#if 0
#pragma pack(1)
#endif
struct two_again { char c; int i; };
#pragma pack(pop)
struct plain { char c; int i; };
#pragma pack(4)
struct four { char c; double d; };
#pragma pack()

int renamed asm("other_name") = 3;
[[nodiscard("why"), maybe_unused]] static int twice([[maybe_unused]] int x) { return 2 * x; }

int main(void) {
    LOG("no arguments\n");
    SAY("none\n"), SAY("%d %d\n", 1, 2), ALL("%d", 3);
    LOG("%d %d %d\n", FOUND, twice(renamed), __INT_MAX__);
    LOG("%zu %zu %zu %zu %zu\n", sizeof(struct two), sizeof(struct one), sizeof(struct two_again), sizeof(struct plain), offsetof(struct four, d));
    struct one packed = {1, 70000, 5};
    switch (packed.bits) {
    case 5:
        LOG("%d\n", packed.i);
        [[fallthrough]];
    default:
        LOG("%d %d %d\n", __builtin_parity(7), __builtin_ffsl(1L << 40), __builtin_ffsll(0));
    }
}
