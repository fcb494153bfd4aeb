#include <signal.h>
#include <bits/status.h>

#define WAIT_ANY (-1)

pid_t wait(int *);
pid_t waitpid(pid_t, int *, int);
struct rusage;
pid_t wait3(int *, int, struct rusage *);
pid_t wait4(pid_t, int *, int, struct rusage *);
