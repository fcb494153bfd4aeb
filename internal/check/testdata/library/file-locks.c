// check: -D WAY=0 => assertions=violated deadlock-free=holds
// check: -D WAY=1 => assertions=holds deadlock-free=holds termination=holds
// check: -D WAY=2 => assertions=holds deadlock-free=holds termination=holds
// check: -D WAY=3 => deadlock-free=violated
// Processes that inherit one open file share its flock, so the first way keeps nobody out.
#include <assert.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>
int main(void) {
    int fd = open("count", O_RDWR | O_CREAT, 0600), count = 0;
    int child = fork() == 0;
    if (WAY != 0)
        fd = open("count", O_RDWR);
    WAY == 2 ? lockf(fd, F_LOCK, 0) : flock(fd, LOCK_EX);
    pread(fd, &count, sizeof count, 0);
    count++;
    pwrite(fd, &count, sizeof count, 0);
    if (child)
        return 0;
    if (WAY != 3)
        WAY == 2 ? lockf(fd, F_ULOCK, 0) : flock(fd, LOCK_UN);
    wait(NULL);
    pread(fd, &count, sizeof count, 0);
    assert(count == 2);
}
