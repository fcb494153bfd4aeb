// check: => fault-free=violated
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>
int main(void) {
    if (fork() == 0)
        return fgetc(fopen("missing", "r"));
    wait(NULL);
}
