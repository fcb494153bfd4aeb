// check: => assertions=holds fault-free=holds
// The glibc that the other tests compare with may be too old to have these.
#include <assert.h>
#include <string.h>
int main(void) {
    char to[6];
    assert(strlcpy(to, "abcdefgh", sizeof to) == 8 && !strcmp(to, "abcde"));
    assert(strlcpy(to, "xy", 0) == 2 && !strcmp(to, "abcde"));
    assert(strlcpy(to, "xy", sizeof to) == 2 && strlcat(to, "1234", sizeof to) == 6 && !strcmp(to, "xy123"));
    assert(strlcat(to, "ab", 3) == 5 && !strcmp(to, "xy123"));
}
