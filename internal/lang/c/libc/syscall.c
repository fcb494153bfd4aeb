#include <errno.h>
#include <linux/futex.h>
#include <sys/syscall.h>

int getpid(void);
int gettid(void);
long __futex_wait(volatile int *, int, const void *);
long __futex_wake(volatile int *, int);
void *__optional_slot(long *);
void __set_errno(int);

long syscall(long number, ...) {
    if (number == SYS_gettid || number == SYS_getpid)
        return number == SYS_gettid ? gettid() : getpid();
    long *arguments = (long *)__builtin_va_slots();
    if (number != SYS_futex || (arguments[1] & ~FUTEX_PRIVATE_FLAG) > FUTEX_WAKE) {
        __set_errno(ENOSYS);
        return -1;
    }
    int *word = (int *)arguments[0];
    long result = arguments[1] & FUTEX_WAKE ? __futex_wake(word, arguments[2]) : __futex_wait(word, arguments[2], __optional_slot(arguments + 3));
    if (result >= 0)
        return result;
    __set_errno(-result);
    return -1;
}
