package check_test

import (
	"fmt"
	"testing"

	"molinete/internal/course/catalog"
)

const drawing = `
#include <assert.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
unsigned draw(void) {
    unsigned value;
    int fd = open("/dev/urandom", O_RDONLY);
    read(fd, &value, sizeof value);
    close(fd);
    return value;
}
int main(void) {
#if USE == 0
    srand(draw());
    usleep(draw() % 100);
#elif USE == 1
    assert(draw() != 12345);
#elif USE == 2
    assert(fgetc(fopen("/dev/random", "r")) != 7);
#elif USE == 3
    long value;
    fread(&value, sizeof value, 1, fopen("/dev/random", "r"));
    assert(value != 7);
#elif USE == 4
    struct random_data g = {0};
    char state[32];
    int value;
    initstate_r(1, state, sizeof state, &g);
    random_r(&g, &value);
    assert(value != 12345);
#else
    assert(draw() == 12345);
#endif
}
`

func TestRandomBytesAreSampledOnlyWhereTheyMatter(t *testing.T) {
	for use, verdict := range []string{"holds", "unknown", "unknown", "unknown", "unknown", "violated"} {
		t.Run(fmt.Sprint(use), func(t *testing.T) {
			meet(t, drawing, []string{"-D", fmt.Sprint("USE=", use)}, catalog.Check{Verdicts: map[string]string{"assertions": verdict}})
		})
	}
}
