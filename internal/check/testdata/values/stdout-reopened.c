// check: => assertions=violated
#include <assert.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(void) {
    char c;
    close(1);
    int fd = open("out", O_CREAT | O_RDWR, 0600);
    printf("%d\n", rand() % 3);
    fflush(stdout);
    lseek(fd, 0, SEEK_SET);
    read(fd, &c, 1);
    assert(c == '0');
}
