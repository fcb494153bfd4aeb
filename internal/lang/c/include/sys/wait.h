#include <signal.h>
#include <bits/status.h>

#define WAIT_ANY (-1)
#define WSTOPPED WUNTRACED
#define WEXITED 4
#define WNOWAIT 0x1000000

typedef unsigned id_t;
typedef enum { P_ALL, P_PID, P_PGID } idtype_t;

pid_t wait(int *);
pid_t waitpid(pid_t, int *, int);
int waitid(idtype_t, id_t, siginfo_t *, int);
struct rusage;
pid_t wait3(int *, int, struct rusage *);
pid_t wait4(pid_t, int *, int, struct rusage *);
