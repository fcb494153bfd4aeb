/* The terminal accepts any mode and keeps its own: a program can always read its input a character at a time. */
#include <errno.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

void __set_errno(int);

static int on_terminal(int fd) {
    if (isatty(fd) == 1)
        return 0;
    __set_errno(ENOTTY);
    return -1;
}

int tcgetattr(int fd, struct termios *to) {
    *to = (struct termios){ICRNL | IXON, OPOST, CS8, ISIG | ICANON | ECHO | ECHOE | ECHOK | IEXTEN, .c_cc[VMIN] = 1};
    return on_terminal(fd);
}

int tcsetattr(int fd, int when, const struct termios *mode) { return on_terminal(fd); }
int tcflush(int fd, int which) { return on_terminal(fd); }
int tcdrain(int fd) { return on_terminal(fd); }

void cfmakeraw(struct termios *mode) { *mode = (struct termios){.c_cflag = CS8, .c_cc[VMIN] = 1}; }

int ioctl(int fd, unsigned long request, ...) {
    if (on_terminal(request == TIOCGWINSZ ? fd : -1))
        return -1;
    **(struct winsize **)__builtin_va_slots() = (struct winsize){24, 80};
    return 0;
}
