#define __GLIBC_MINOR__ 36
