/* No function here branches on a reading, so that a search can tell when one is only printed. */
#include <omp.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/timeb.h>
#include <sys/times.h>
#include <sys/wait.h>
#include <time.h>

#define SECOND 1000000000L

long __time(clockid_t);
long __clock(clockid_t);
long __gettimeofday(clockid_t);
long __clock_gettime(clockid_t);
void __break_time(struct tm *, time_t);

time_t time(time_t *to) {
    time_t now = __time(CLOCK_REALTIME) / SECOND;
    if (to)
        *to = now;
    return now;
}

clock_t clock(void) { return __clock(CLOCK_PROCESS_CPUTIME_ID) / 1000; }

double difftime(time_t end, time_t start) { return end - start; }

int gettimeofday(struct timeval *to, void *zone) {
    long now = __gettimeofday(CLOCK_REALTIME);
    if (to) {
        to->tv_sec = now / SECOND;
        to->tv_usec = now % SECOND / 1000;
    }
    return 0;
}

int clock_gettime(clockid_t clock, struct timespec *to) {
    long now = __clock_gettime(clock);
    to->tv_sec = now / SECOND;
    to->tv_nsec = now % SECOND;
    return 0;
}

int clock_getres(clockid_t clock, struct timespec *to) {
    if (to)
        *to = (struct timespec){0, 1};
    return 0;
}

int timespec_get(struct timespec *to, int base) { return clock_gettime(CLOCK_REALTIME, to) + base; }

void __add_times(const struct timeval *a, const struct timeval *b, struct timeval *to, int sign) {
    long total = (a->tv_sec + sign * b->tv_sec) * 1000000 + a->tv_usec + sign * b->tv_usec;
    long seconds = total / 1000000 - (total % 1000000 < 0);
    to->tv_sec = seconds;
    to->tv_usec = total - seconds * 1000000;
}

int ftime(struct timeb *to) {
    long now = __time(CLOCK_REALTIME);
    *to = (struct timeb){now / SECOND, now % SECOND / 1000000};
    return 0;
}

clock_t times(struct tms *to) {
    clock_t ticks = clock() / 10000;
    if (to)
        *to = (struct tms){ticks};
    return ticks;
}

int getrusage(int who, struct rusage *to) {
    clock_t used = clock();
    *to = (struct rusage){{used / 1000000, used % 1000000}};
    return 0;
}

pid_t wait4(pid_t process, int *status, int options, struct rusage *used) {
    pid_t ended = waitpid(process, status, options);
    if (used)
        getrusage(RUSAGE_CHILDREN, used);
    return ended;
}

pid_t wait3(int *status, int options, struct rusage *used) { return wait4(WAIT_ANY, status, options, used); }

/* Programs that use no more of OpenMP than its stopwatch are common. */
double omp_get_wtime(void) { return __clock_gettime(CLOCK_MONOTONIC) / 1e9; }

static struct tm shared_date;
static char shared_text[64];

struct tm *gmtime_r(const time_t *moment, struct tm *to) {
    __break_time(to, *moment);
    return to;
}

struct tm *localtime_r(const time_t *moment, struct tm *to) { return gmtime_r(moment, to); }
struct tm *gmtime(const time_t *moment) { return gmtime_r(moment, &shared_date); }
struct tm *localtime(const time_t *moment) { return gmtime(moment); }

char *asctime_r(const struct tm *date, char *to) {
    strftime(to, 26, "%c\n", date);
    return to;
}

char *ctime_r(const time_t *moment, char *to) {
    struct tm date;
    return asctime_r(gmtime_r(moment, &date), to);
}

char *asctime(const struct tm *date) { return asctime_r(date, shared_text); }
char *ctime(const time_t *moment) { return ctime_r(moment, shared_text); }
void tzset(void) {}
