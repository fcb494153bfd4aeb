#include <stdio.h>

static int calls;
static int note(int x) { calls = calls * 10 + x; return x & 1; }

static const char *size(long n) {
    switch (n) {
    case -1: return "negative";
    default: return "many";
    case 0: return "none";
    case 1 ... 3: return "few";
    case 1L << 40: return "huge";
    }
}

static int duff(int n) {
    int done = 0, rounds = (n + 3) / 4;
    switch (n % 4) {
    case 0: do { done++;
    case 3: done++;
    case 2: done++;
    case 1: done++;
            } while (--rounds > 0);
    }
    return done;
}

static int ackermann(int m, int n) { return !m ? n + 1 : !n ? ackermann(m - 1, 1) : ackermann(m - 1, ackermann(m, n - 1)); }

static int next(void) {
    static int n = 10;
    return n++;
}

int main(void) {
    for (int i = 0; i < 10; i++) {
        if (i == 2) continue;
        switch (i) {
        case 4: continue;
        case 5: printf("five ");
        case 6: break;
        case 8: goto out;
        default:
        }
        printf("%d ", i);
    }
out:
    int n = 0;
    do {
        if (n++ == 1) continue;
        printf("n%d ", n);
    } while (n < 3);
again:
    {
        int fresh[3] = { n };
        fresh[1] += 5;
        printf("%d%d ", fresh[0], fresh[1]);
    }
    if (--n) goto again;
    while (1) {
        for (;;) break;
        if (++n > 3) break;
    }
    note(1) && note(2) && note(3);
    note(4) || note(5) || note(6);
    note(7) ? (void)note(8) : (void)note(9);
    printf("%d %d %d\n", calls, duff(7), ackermann(2, 3));
    printf("%s %s %s %s %s\n", size(-1), size(0), size(2), size(4), size(1L << 40));
    next();
    int m = ({ int a = next(), b = 4; if (a > b) b = a; b * 2; });
    printf("%d %s %d\n", m, __func__, __LINE__);
    { int m = 1; { int m = 2; n = m; } n += m; }
    return n;
}
