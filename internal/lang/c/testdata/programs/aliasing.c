/* Loops whose variables an optimiser must not keep in registers, or must write back on every way out. */
#include <stdio.h>
#include <stdlib.h>

int count, other, limit = 5, cells[4], *alias = &count;
union { int whole; char first; } both;
struct tally { int hits; long sum; } tally;

static void bump(void) { count++; }
static int peek(void) { return count; }
static int square(int n) { return n * n; }

static int leave_early(int n) {
    for (int i = 0; i < 10; i++) {
        count += i;
        if (count > n)
            return i;
    }
    return -1;
}

static void through(struct tally *t, int *maybe, int n) {
    for (int i = 0; i < n; i++) {
        t->hits++;
        t->sum += *maybe;
    }
}

int main(void) {
    for (int i = 0; i < limit; i++) { count++; *alias += 2; }
    for (int i = 0; i < limit; i++) { count++; bump(); other += peek(); }
    for (int i = 0; i < limit; i++) { other += square(i); if (i == 2) limit--; }
    for (int i = 0; i < 4; i++) { cells[1]++; cells[i] += 10; }
    for (int i = 0; i < 300; i++) { both.whole++; other += both.first; }
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            if (j > i) goto next;
            other++;
            if (other % 7 == 0) break;
        next:;
        }
    printf("%d %d %d %d %d\n", count, other, limit, cells[1], both.whole);
    int at = leave_early(count + 6);
    through(NULL, NULL, 0);
    through(&tally, &tally.hits, 4);
    through(&tally, &count, 2);
    printf("%d %d %d %ld\n", at, count, tally.hits, tally.sum);
    count = 1, count = 2, *alias += 1, other = count, count = other + count;
    for (int i = 0; i < 3; i++) { count++; printf("%d %s\n", count, (char *)&both); both.whole = 'a' + i; }
    for (int i = 0;; i++)
        if (++count > 20) {
            printf("%d\n", count);
            exit(i);
        }
}
