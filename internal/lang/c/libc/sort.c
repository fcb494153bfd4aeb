#include <stdlib.h>
#include <string.h>

typedef int (*comparison)(const void *, const void *, void *);

static void merge_sort(char *items, char *spare, size_t count, size_t size, comparison compare, void *context) {
    if (count < 2)
        return;
    char *left = items, *middle = items + count / 2 * size, *right = middle, *end = items + count * size, *to = spare;
    merge_sort(left, spare, count / 2, size, compare, context);
    merge_sort(right, spare, count - count / 2, size, compare, context);
    for (; left < middle; to += size)
        if (right == end || compare(left, right, context) <= 0)
            memcpy(to, left, size), left += size;
        else
            memcpy(to, right, size), right += size;
    memcpy(items, spare, to - spare);
}

/* Equal items keep their order, as they do with glibc. */
void qsort_r(void *items, size_t count, size_t size, int (*compare)(const void *, const void *, void *), void *context) {
    char *spare = malloc(count * size);
    merge_sort(items, spare, count, size, compare, context);
    free(spare);
}

/* A function does not mind being given an argument too many. */
void qsort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    qsort_r(items, count, size, (comparison)compare, NULL);
}

void *bsearch(const void *key, const void *items, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = (low + high) / 2;
        int order = compare(key, (const char *)items + middle * size);
        if (order == 0)
            return (char *)items + middle * size;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
