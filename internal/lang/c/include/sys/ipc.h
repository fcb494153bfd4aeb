#include <bits/types.h>

#define IPC_PRIVATE 0
#define IPC_CREAT 01000
#define IPC_EXCL 02000
#define IPC_NOWAIT 04000
#define IPC_RMID 0
#define IPC_SET 1
#define IPC_STAT 2

struct ipc_perm { key_t __key; unsigned uid, gid, cuid, cgid, mode; long __unused[3]; };

key_t ftok(const char *, int);
