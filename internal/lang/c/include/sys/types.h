#include <bits/select.h>
#include <bits/threads.h>
#include <bits/integers.h>

typedef unsigned char u_char;
typedef unsigned short u_short;
typedef unsigned u_int;
typedef unsigned long u_long;
typedef unsigned short ushort;
typedef unsigned uint;
typedef unsigned long ulong;
typedef unsigned char u_int8_t;
typedef unsigned short u_int16_t;
typedef unsigned u_int32_t;
typedef unsigned long u_int64_t;
typedef unsigned id_t;
typedef unsigned long dev_t;
typedef unsigned long ino_t;
typedef char *caddr_t;
