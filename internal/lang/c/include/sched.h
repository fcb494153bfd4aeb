#include <bits/times.h>

#define SCHED_OTHER 0
#define SCHED_FIFO 1
#define SCHED_RR 2
#define SCHED_BATCH 3
#define SCHED_IDLE 5

struct sched_param { int sched_priority; };
typedef struct { unsigned long __cpus; } cpu_set_t;

#define CPU_SETSIZE 64
#define CPU_ZERO(set) ((void)((set)->__cpus = 0))
#define CPU_SET(cpu, set) ((void)((set)->__cpus |= 1UL << (cpu)))
#define CPU_CLR(cpu, set) ((void)((set)->__cpus &= ~(1UL << (cpu))))
#define CPU_ISSET(cpu, set) ((int)((set)->__cpus >> (cpu) & 1))
#define CPU_COUNT(set) __count_cpus(set)

int sched_yield(void);
int sched_get_priority_min(int);
int sched_get_priority_max(int);
int sched_setscheduler(pid_t, int, const struct sched_param *);
int sched_getscheduler(pid_t);
int sched_setaffinity(pid_t, size_t, const cpu_set_t *);
int sched_getaffinity(pid_t, size_t, cpu_set_t *);
int sched_getcpu(void);
int __count_cpus(const cpu_set_t *);
int sched_setparam(pid_t, const struct sched_param *);
int sched_getparam(pid_t, struct sched_param *);
int sched_rr_get_interval(pid_t, struct timespec *);
