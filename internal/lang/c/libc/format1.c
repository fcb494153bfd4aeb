/* Functions as they were when runs were saved in format 1. Such a run is compiled with these in their place. */
#include <pthread.h>
#include <errno.h>
#include <linux/futex.h>
#include <sys/syscall.h>

int getpid(void);
int gettid(void);
void futex_wait(volatile int *, int);
void futex_wake(volatile int *);
void __futex_wake_all(volatile int *);
void __set_errno(int);

long __format1_syscall(long number, ...) {
    if (number == SYS_gettid || number == SYS_getpid)
        return number == SYS_gettid ? gettid() : getpid();
    long *arguments = (long *)__builtin_va_slots();
    if (number != SYS_futex || (arguments[1] & ~FUTEX_PRIVATE_FLAG) > FUTEX_WAKE) {
        __set_errno(ENOSYS);
        return -1;
    }
    if ((arguments[1] & FUTEX_WAKE) == 0)
        futex_wait((int *)arguments[0], arguments[2]);
    else if (arguments[2] == 1)
        futex_wake((int *)arguments[0]);
    else
        __futex_wake_all((int *)arguments[0]);
    return 0;
}

int __format1_munmap(void *start, size_t size) { return 0; }
int __format1_pthread_getattr_np(pthread_t thread, pthread_attr_t *to) { return pthread_attr_init(to); }
int __format1_pthread_rwlockattr_init(pthread_rwlockattr_t *a) { return 0; }
int __format1_pthread_barrierattr_init(pthread_barrierattr_t *a) { return 0; }
int __format1_pthread_mutexattr_setpshared(pthread_mutexattr_t *a, int shared) { return 0; }
int __format1_pthread_condattr_setpshared(pthread_condattr_t *a, int shared) { return 0; }
int __format1_pthread_rwlockattr_setpshared(pthread_rwlockattr_t *a, int shared) { return 0; }
int __format1_pthread_barrierattr_setpshared(pthread_barrierattr_t *a, int shared) { return 0; }
