// check: => stuck-free=holds deadlock-free=holds
// A parent that waits for a child which works for ever is no more stuck than one that joins such a thread.
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
int main(void) {
    if (fork() == 0)
        for (;;)
            puts("working");
    wait(NULL);
}
