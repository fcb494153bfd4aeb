#define __GLIBC__ 2
