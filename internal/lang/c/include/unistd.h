#include <bits/types.h>
#include <bits/seek.h>
#include <bits/options.h>

typedef long intptr_t;

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4
#define F_ULOCK 0
#define F_LOCK 1
#define F_TLOCK 2
#define F_TEST 3
#define _POSIX_THREADS 200809L
#define _POSIX_VERSION 200809L
#define _POSIX_BARRIERS 200809L
#define _POSIX_SEMAPHORES 200809L
#define _POSIX_SPIN_LOCKS 200809L
#define _POSIX_TIMERS 200809L
#define _POSIX_THREAD_ATTR_STACKSIZE 200809L
#define _POSIX_THREAD_PRIORITY_SCHEDULING 200809L
#define _POSIX_THREAD_PROCESS_SHARED 200809L
#define _SC_CLK_TCK 2
#define _SC_OPEN_MAX 4
#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE 30
#define _SC_THREAD_STACK_MIN 75
#define _SC_NPROCESSORS_CONF 83
#define _SC_NPROCESSORS_ONLN 84
#define _SC_PHYS_PAGES 85
#define _SC_LEVEL1_DCACHE_LINESIZE 190

unsigned sleep(unsigned);
int usleep(useconds_t);
unsigned alarm(unsigned);
useconds_t ualarm(useconds_t, useconds_t);
int pause(void);

pid_t fork(void);
void _exit(int);
pid_t getpid(void);
pid_t getppid(void);
pid_t getpgid(pid_t);
pid_t getpgrp(void);
int setpgid(pid_t, pid_t);
int setpgrp(void);
pid_t setsid(void);
uid_t getuid(void);
uid_t geteuid(void);
gid_t getgid(void);
gid_t getegid(void);
int nice(int);
long sysconf(int);
int getpagesize(void);
long syscall(long, ...);
char *getcwd(char *, size_t);
int gethostname(char *, size_t);
char *getlogin(void);
pid_t gettid(void);
int getentropy(void *, size_t);
#ifdef _GNU_SOURCE
#define TEMP_FAILURE_RETRY(call) ({ long __result; do __result = (call); while (__result == -1 && errno == EINTR); __result; })
#endif

ssize_t read(int, void *, size_t);
ssize_t write(int, const void *, size_t);
ssize_t pread(int, void *, size_t, off_t);
ssize_t pwrite(int, const void *, size_t, off_t);
off_t lseek(int, off_t, int);
int close(int);
int pipe(int[2]);
int pipe2(int[2], int);
int dup(int);
int dup2(int, int);
int ftruncate(int, off_t);
int truncate(const char *, off_t);
int lockf(int, int, off_t);
void sync(void);
int fsync(int);
int fdatasync(int);
int isatty(int);
int unlink(const char *);
int access(const char *, int);
