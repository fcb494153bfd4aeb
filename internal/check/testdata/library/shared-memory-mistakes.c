// check: => fault-free=holds deadlock-free=holds assertions=holds
// check: -D SIZE=0 => fault-free=violated
// check: -D RIGHTS=PROT_READ => fault-free=violated
// check: -D SEMAPHORE_SHARED=0 => fault-free=violated
// check: -D MUTEX_SHARED=0 => fault-free=violated
// check: -D CONDITION_SHARED=0 => fault-free=violated
// check: -D UNMAPS_EARLY=1 => fault-free=violated
// check: -D CLOSES_EARLY=1 => fault-free=violated
// What Linux answers with SIGBUS, SIGSEGV or a wake-up that never comes.
#include <assert.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define SIZE 256
#define RIGHTS (PROT_READ | PROT_WRITE)
#define SEMAPHORE_SHARED 1
#define MUTEX_SHARED 1
#define CONDITION_SHARED 1
#define UNMAPS_EARLY 0
#define CLOSES_EARLY 0

struct shared { sem_t done; pthread_mutex_t m; pthread_cond_t c; int ready; };

int main(void) {
    pthread_mutexattr_t m;
    pthread_condattr_t c;
    int fd = shm_open("/a", O_CREAT | O_RDWR, 0600);
    ftruncate(fd, SIZE);
    struct shared *s = mmap(NULL, sizeof *s, RIGHTS, MAP_SHARED, fd, 0);
    sem_t *named = sem_open("/b", O_CREAT, 0600, 0);
    pthread_mutexattr_init(&m), pthread_mutexattr_setpshared(&m, MUTEX_SHARED), pthread_mutex_init(&s->m, &m);
    pthread_condattr_init(&c), pthread_condattr_setpshared(&c, CONDITION_SHARED), pthread_cond_init(&s->c, &c);
    sem_init(&s->done, SEMAPHORE_SHARED, 0);
    if (fork() == 0) {
        pthread_mutex_lock(&s->m);
        s->ready = 1;
        pthread_cond_signal(&s->c);
        pthread_mutex_unlock(&s->m);
        sem_post(&s->done);
        munmap(s, sizeof *s);
        sem_close(named);
        return 0;
    }
    pthread_mutex_lock(&s->m);
    while (!s->ready)
        pthread_cond_wait(&s->c, &s->m);
    pthread_mutex_unlock(&s->m);
    sem_wait(&s->done);
    wait(NULL);
    if (UNMAPS_EARLY)
        munmap(s, sizeof *s);
    if (CLOSES_EARLY)
        sem_close(named);
    assert(s->ready);
    sem_post(named);
}
