#include <errno.h>
#include <linux/futex.h>
#include <sys/syscall.h>

int getpid(void);
int gettid(void);
void futex_wait(volatile int *, int);
void futex_wake(volatile int *);
void __futex_wake_all(volatile int *);
void __set_errno(int);

long syscall(long number, ...) {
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
