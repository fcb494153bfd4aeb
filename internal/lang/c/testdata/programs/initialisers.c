#include <stdio.h>

struct entry { char name[4]; int values[2]; struct { int x, y; } at; };

int flat[2][3] = { 1, 2, 3, 4 };
int sparse[] = { [4] = 1, 2, [1] = 7, 8 };
int ranged[6] = { [0 ... 4] = 9, [2] = 1 };
char word[] = "año\t\x41\101", exact[3] = "abc", braced[] = { "xy" }, rows[][3] = { "a", "bc" };
struct entry entries[] = { "ab", 1, 2, 3, 4, { "c", .at.y = 5 }, [3].values[1] = 6, 7 };
int *inside = &flat[1][0] + 1, *literal = (int[]){ 5, 6 }, tentative, tentative;
const char *names[] = { "one", "two" "three", 0 }, *tail = "abcdef" + 2;
int twice(int x) { return 2 * x; }
struct { int (*call)(int); void *self; } table = { twice, &table };
const int limit = 3;
int derived = limit * 2 + sizeof flat / sizeof *flat, scalar = { 4 };
union { char c; int i; } chosen = { .i = 258 };
extern int later[];
_Thread_local int mine = 5;
static __thread char letters[3] = "hi";

static void dump(const int *v, int n) {
    while (n--)
        printf("%d ", *v++);
    puts("");
}

int main(void) {
    dump(flat[0], 6), dump(sparse, sizeof sparse / sizeof(int)), dump(ranged, 6), dump(later, 2);
    printf("%s %zu %.3s %s %s %zu\n", word, sizeof word, exact, braced, rows[1], sizeof rows);
    for (unsigned i = 0; i < sizeof entries / sizeof entries[0]; i++)
        printf("%s %d %d %d %d\n", entries[i].name, entries[i].values[0], entries[i].values[1], entries[i].at.x, entries[i].at.y);
    printf("%d %d %s %s %d %d\n", inside[-1], literal[1], names[1], tail, table.call(4), table.self == &table);
    printf("%d %d %d %d %s\n", derived, scalar, chosen.c, ++mine, letters);
    for (int round = 0; round < 2; round++) {
        int local[4] = { round, [2] = twice(round) }, empty[70] = {};
        char text[8] = "hey", longer[] = "a string that is too long to be copied one byte at a time in line";
        struct entry e = { .at = { 1 }, .name = "z" }, pair[] = { e, entries[0] };
        int *p = (int[2]){ round };
        dump(local, 4);
        printf("%d %d %s %d %s %d\n", empty[69], text[6], longer + 40, pair[0].at.y, pair[1].name, p[1]);
        local[1] = local[3] = empty[69] = text[6] = e.at.y = p[1] = 9;
    }
}

int later[] = { 11, 12 };
