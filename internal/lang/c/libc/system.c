/* Facts about the machine, and the calls that have nothing to act on in it. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/sysinfo.h>
#include <time.h>
#include <unistd.h>

#define USUAL_CORES 4
#define MEMORY (8L << 30)

int __cores(void);
void __set_errno(int);

int get_nprocs(void) { return __cores() ? __cores() : USUAL_CORES; }
int get_nprocs_conf(void) { return get_nprocs(); }
int getpagesize(void) { return 4096; }

long sysconf(int name) {
    switch (name) {
    case _SC_CLK_TCK: return 100;
    case _SC_OPEN_MAX: return 1024;
    case _SC_PAGESIZE: return getpagesize();
    case _SC_PHYS_PAGES: return MEMORY / getpagesize();
    case _SC_THREAD_STACK_MIN: return 16384;
    case _SC_NPROCESSORS_CONF:
    case _SC_NPROCESSORS_ONLN: return get_nprocs();
    case _SC_LEVEL1_DCACHE_LINESIZE: return 64;
    }
    __set_errno(EINVAL);
    return -1;
}

int sysinfo(struct sysinfo *to) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    *to = (struct sysinfo){.uptime = now.tv_sec, .totalram = MEMORY, .freeram = MEMORY, .procs = 1, .mem_unit = 1};
    return 0;
}

uid_t getuid(void) { return __USER; }
uid_t geteuid(void) { return __USER; }
gid_t getgid(void) { return __USER; }
gid_t getegid(void) { return __USER; }
pid_t getpgrp(void) { return getpgid(0); }
int setpgrp(void) { return setpgid(0, 0); }
pid_t setsid(void) { return setpgid(0, 0) + getpid(); }
int nice(int change) { return change; }
int getpriority(int which, unsigned who) { return 0; }
int setpriority(int which, unsigned who, int value) { return 0; }

int getrlimit(int which, struct rlimit *to) {
    *to = (struct rlimit){which == RLIMIT_STACK ? 8 << 20 : which == RLIMIT_NOFILE ? 1024 : RLIM_INFINITY, RLIM_INFINITY};
    return 0;
}

char *getlogin(void) { return "student"; }
char *getcwd(char *to, size_t size) { return to ? strcpy(to, "/home/student") : strdup("/home/student"); }

int gethostname(char *to, size_t size) {
    strncpy(to, "molinete", size);
    return 0;
}

int creat(const char *path, mode_t mode) { return open(path, O_WRONLY | O_CREAT | O_TRUNC, mode); }
int mknod(const char *path, mode_t mode, unsigned long device) { return S_ISFIFO(mode) ? mkfifo(path, mode) : close(creat(path, mode)); }
/* A file may have any path, so a directory need not be made. */
int mkdir(const char *path, mode_t mode) { return 0; }
int chmod(const char *path, mode_t mode) { return access(path, F_OK); }
int fchmod(int fd, mode_t mode) { return fsync(fd); }
int fdatasync(int fd) { return fsync(fd); }
int lstat(const char *path, struct stat *to) { return stat(path, to); }
int mlockall(int flags) { return 0; }
int munlockall(void) { return 0; }
int mlock(const void *start, size_t size) { return 0; }
int munlock(const void *start, size_t size) { return 0; }
int msync(void *start, size_t size, int flags) { return 0; }

int __semctl(int, int, int, long);

/* The fourth argument, an int, a pointer or a union of them, is in the first slot. */
int semctl(int set, int number, int command, ...) { return __semctl(set, number, command, *(long *)__builtin_va_slots()); }
