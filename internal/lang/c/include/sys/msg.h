#include <sys/ipc.h>

#define MSG_NOERROR 010000
#define MSG_EXCEPT 020000

struct msqid_ds {
    struct ipc_perm msg_perm;
    unsigned long msg_qbytes, msg_qnum, msg_cbytes;
    time_t msg_stime, msg_rtime, msg_ctime;
    pid_t msg_lspid, msg_lrpid;
};
#ifdef _GNU_SOURCE
struct msgbuf { long mtype; char mtext[1]; };
#endif

int msgget(key_t, int);
int msgsnd(int, const void *, size_t, int);
ssize_t msgrcv(int, void *, size_t, long, int);
int msgctl(int, int, struct msqid_ds *);
