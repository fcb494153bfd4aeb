#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct point { int x, y; } point;
struct shape { char tag; point corners[2]; double area; const char *name; };
struct large { int *where; int values[100]; char tail; };
union word { unsigned whole; unsigned char bytes[4]; float real; };
struct mixed { int kind; union { long number; struct { short low, high; }; }; };
struct flags { unsigned a : 3; int b : 4; unsigned : 0; _Bool c : 1; unsigned long d : 40; char e; int f : 20; };
struct __attribute__((packed)) tight { char c; int i; };
struct padded { char c; int i __attribute__((aligned(64))); _Alignas(16) char d; };
struct list { struct list *next; int count; int items[]; };
enum colour { RED, GREEN = 5, BLUE, DARK = -1 };

struct flags preset = { 5, -3, 1, 1UL << 39, 'e', -1000 };

static point add(point a, point b) { a.x += b.x; a.y += b.y; return a; }
static struct large grow(struct large l) { l.values[99]++; return l; }
static struct shape square(void) { return (struct shape){ 's', { { 0, 0 }, { 2, 2 } }, 4, "square" }; }

int main(void) {
    point p = { 1, 2 }, q = p, r;
    r = q = add(add(p, p), (point){ .y = 10 });
    printf("%d %d %d %d %d\n", p.x, q.y, r.x, add(p, q).y, (p.x ? q : p).y);
    point (*op)(point, point) = add;
    printf("%d %d %s\n", op(p, r).x, square().corners[1].y, square().name);
    int target = 42;
    struct large l = { &target, { [99] = 1 }, 'z' }, m = grow(l);
    printf("%d %d %d %c\n", l.values[99], m.values[99], *m.where, m.tail);
    union word w = { 0x01020304 }, v = w;
    v.real = 1;
    printf("%d %x\n", w.bytes[0], v.whole);
    struct mixed x = { .kind = 1, .high = 2 };
    x.low = -1;
    printf("%ld\n", x.number);
    struct flags f = preset;
    printf("%d %d %d %lu %c %d\n", f.a, f.b, f.c, (unsigned long)f.d, f.e, f.f);
    f.a += 4, f.b--, f.c = 2, f.f = 1 << 19;
    int stored = f.b = 9;
    printf("%d %d %d %d %d %d\n", f.a, f.b, f.c, f.f, stored, f.a - 2 < 0);
    struct flags local = { .b = -8, .a = 7 };
    int before = local.a++;
    printf("%d %d %d\n", before, local.a, local.b);
    printf("%zu %zu %zu %zu %zu\n", sizeof(struct shape), sizeof(struct flags), sizeof(struct tight), sizeof(struct padded), sizeof(struct list));
    printf("%zu %zu %zu\n", offsetof(struct shape, corners[1].y), offsetof(struct flags, e), offsetof(struct padded, d));
    struct list *head = NULL;
    for (int i = 1; i <= 3; i++) {
        struct list *node = malloc(sizeof *node + i * sizeof(int));
        *node = (struct list){ head, i };
        node->items[i - 1] = i * i;
        head = node;
    }
    for (struct list *next; head; head = next) {
        printf("%d ", head->items[head->count - 1]);
        next = head->next;
        free(head);
    }
    enum colour c = BLUE;
    struct tight t = { 1, 70000 }, u = t;
    printf("%d %d %zu %d\n", c, c + DARK, sizeof c, u.i);
}
