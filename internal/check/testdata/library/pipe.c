// check: => deadlock-free=holds assertions=holds outcomes(first)=1,2
// check: -D CLOSES=0 => deadlock-free=violated
#include <assert.h>
#include <stdio.h>
#include <unistd.h>
#define CLOSES 1
int first;
int main(void) {
    int ends[2], sum = 0;
    pipe(ends);
    for (int i = 1; i <= 2; i++)
        if (fork() == 0) {
            dup2(ends[1], STDOUT_FILENO);
            printf("%d\n", i);
            return 0;
        }
    if (CLOSES)
        close(ends[1]);
    FILE *from = fdopen(ends[0], "r");
    for (int number; fscanf(from, "%d", &number) == 1; sum += number)
        first = first ? first : number;
    assert(sum == 3);
}
