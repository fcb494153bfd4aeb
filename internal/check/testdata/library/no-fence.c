// check: -model tso -D CALL=1 => exclusion=violated
// check: -model tso -D CALL=2 => exclusion=violated
// check: -model tso -D CALL=3 => exclusion=violated
// check: -model tso -D CALL=4 => exclusion=violated
// check: -model tso -D CALL=5 => exclusion=violated
// check: -model tso -D CALL=6 => exclusion=violated
// check: -model tso -buffer 16 -D CALL=7 => exclusion=violated
// check: -model tso -D CALL=8 => exclusion=holds
// check: -model tso -D CALL=9 => exclusion=holds
// Only a call on a thread, a lock or a means of IPC is a fence.
#include <molinete.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

volatile int wants[2];
char names[2][16], number[] = "12";
int ends[2];
FILE *file, *channel;

void *worker(void *arg) {
    int me = (long)arg, n;
    unsigned seed = me;
    time_t moment = 0;
    static struct tm dates[2];
    wants[me] = 1;
#if CALL == 1
    usleep(rand_r(&seed) % 10);
#elif CALL == 2
    sprintf(names[me], "%d", me);
#elif CALL == 3
    sscanf(number, "%d", &n), strtod(number, NULL);
#elif CALL == 4
    write(1, "x", 1), getchar(), feof(stdin), poll(NULL, 0, 1);
#elif CALL == 5
    fputs("x", file), fflush(file), ftell(file);
#elif CALL == 6
    fclose(fopen("other", "w"));
#elif CALL == 7
    gmtime_r(&moment, &dates[me]);
#elif CALL == 8
    write(ends[1], "x", 1);
#else
    fputs("x", channel), fflush(channel);
#endif
    if (!wants[1 - me]) {
        cs_enter(0);
        cs_leave(0);
    }
    return NULL;
}

int main(void) {
    pthread_t a, b;
    pipe(ends);
    file = tmpfile();
    channel = fdopen(ends[1], "w");
    pthread_create(&a, NULL, worker, (void *)0);
    pthread_create(&b, NULL, worker, (void *)1);
    pthread_join(a, NULL);
    pthread_join(b, NULL);
}
