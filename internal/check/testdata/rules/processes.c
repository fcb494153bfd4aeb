// check: => rule(1)=holds rule(2)=holds rule(3)=holds rule(4)=holds
// After fork a rule sees the first process's globals, and the threads of all. Once the child is waited for, it is over.
#include <sys/wait.h>
#include <unistd.h>

// rule: always x == 0
// rule: possible inside(both) == 2
// rule: at end x == 2
// rule: possible inside(own, child && *p == 6)

int x;

int main(void) {
    // begin both
    int child = fork() == 0, local = 5, *p = &local;
    // end both
    // begin own
    local += child;
    // end own
    if (child) return x = 1;
    wait(0);
    x = 2;
}
