/* Sockets are left out. Many programs include this header and use nothing in it. */
#include <sys/types.h>
