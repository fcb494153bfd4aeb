#include <errno.h>
#include <poll.h>
#include <sys/select.h>

int __poll(struct pollfd *, nfds_t, long);
void __set_errno(int);

int poll(struct pollfd *entries, nfds_t count, int milliseconds) { return __poll(entries, count, milliseconds * 1000000L); }

static int has(fd_set *set, int fd) { return set && FD_ISSET(fd, set); }

/* Leaves a descriptor in a set only if it is ready, and says whether it is there. */
static int keep(fd_set *set, int fd, int ready) {
    if (!ready && has(set, fd))
        FD_CLR(fd, set);
    return has(set, fd);
}

int select(int count, fd_set *readers, fd_set *writers, fd_set *exceptions, struct timeval *limit) {
    struct pollfd entries[count + 1];
    int used = 0, ready = 0;
    for (int fd = 0; fd < count; fd++) {
        int events = has(readers, fd) * POLLIN | has(writers, fd) * POLLOUT;
        if (events)
            entries[used++] = (struct pollfd){fd, events};
        keep(exceptions, fd, 0);
    }
    if (__poll(entries, used, limit ? limit->tv_sec * 1000000000 + limit->tv_usec * 1000 : -1) < 0)
        return -1;
    for (struct pollfd *e = entries; e < entries + used; e++) {
        if (e->revents & POLLNVAL)
            return __set_errno(EBADF), -1;
        ready += keep(readers, e->fd, e->revents & (POLLIN | POLLHUP)) + keep(writers, e->fd, e->revents & (POLLOUT | POLLERR));
    }
    if (limit && !ready)
        *limit = (struct timeval){0};
    return ready;
}
