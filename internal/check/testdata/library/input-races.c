// What a read stores races like any other write, but a read that waits for its pipe stores nothing yet.
// check: => race-free=holds assertions=holds
// check: -D HOW=1 => race-free=violated
// check: -D HOW=2 => race-free=violated
// check: -D HOW=3 => race-free=violated
// check: -D HOW=4 => race-free=violated
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#define HOW 0

int ends[2], number;
char line[8];

void *reader(void *arg) {
    FILE *in = fdopen(ends[0], "r");
    if (HOW == 2)
        fgets(line, sizeof line, in);
    else if (HOW == 4)
        sscanf("7", "%d", &number);
    else if (HOW == 1)
        fscanf(in, "%d", &number);
    else
        read(ends[0], line, 2);
    return 0;
}

int main(void) {
    pthread_t t;
    pipe(ends);
    pthread_create(&t, 0, reader, 0);
    int seen = line[0];
    write(ends[1], "7\n", 2);
    if (HOW)
        seen += line[0] + number;
    pthread_join(t, 0);
    return seen;
}
