#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/select.h>
#include <unistd.h>

static void look(int first, int second, struct timeval *limit) {
    fd_set set;
    FD_ZERO(&set);
    FD_SET(first, &set);
    FD_SET(second, &set);
    int ready = select(second + 1, &set, NULL, NULL, limit);
    printf("%d: %d %d\n", ready, !!FD_ISSET(first, &set), !!FD_ISSET(second, &set));
}

int main(void) {
    int quiet[2], busy[2];
    int *shared = mmap(NULL, 2, PROT_READ | PROT_WRITE, MAP_SHARED, open("/dev/zero", O_RDWR), 0);
    pipe(quiet);
    pipe(busy);
    look(quiet[0], busy[0], &(struct timeval){0, 1000});
    if (fork() == 0) {
        shared[100] = 7;
        _exit(write(busy[1], "x", 1));
    }
    close(busy[1]);
    look(quiet[0], busy[0], NULL);
    char letter;
    read(busy[0], &letter, 1);
    struct pollfd entries[] = {{busy[0], POLLIN}, {quiet[1], POLLOUT}, {99, POLLIN}};
    poll(entries, 1, -1);
    int ready = poll(entries, 3, 0);
    printf("%d: %d %d %d, %d\n", ready, entries[0].revents, entries[1].revents, entries[2].revents, shared[100]);
    fcntl(quiet[0], F_SETFL, O_NONBLOCK);
    if (read(quiet[0], &letter, 1) < 0)
        perror("read");
}
