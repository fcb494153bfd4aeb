#include <bits/times.h>

typedef struct { unsigned long __bits[16]; } fd_set;

#define FD_SETSIZE 1024
#define FD_ZERO(set) ((void)(*(set) = (fd_set){0}))
#define FD_SET(fd, set) ((void)((set)->__bits[(fd) / 64] |= 1UL << (fd) % 64))
#define FD_CLR(fd, set) ((void)((set)->__bits[(fd) / 64] &= ~(1UL << (fd) % 64)))
#define FD_ISSET(fd, set) ((int)((set)->__bits[(fd) / 64] >> (fd) % 64 & 1))

int select(int, fd_set *, fd_set *, fd_set *, struct timeval *);
