#include <stddef.h>

unsigned sleep(unsigned);
int usleep(unsigned);
