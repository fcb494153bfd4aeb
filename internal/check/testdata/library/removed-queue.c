// check: => assertions=holds deadlock-free=holds
// check: -D EXPECTED=errno==EIDRM => assertions=violated
// check: -D EXPECTED=errno==EINVAL => assertions=violated
// A receiver may be waiting when its queue is removed, or may come later.
#include <assert.h>
#include <errno.h>
#include <sys/msg.h>
#include <unistd.h>

#define EXPECTED errno == EIDRM || errno == EINVAL

int main(void) {
    struct { long type; char text; } message;
    int queue = msgget(IPC_PRIVATE, 0600);
    if (fork() == 0) {
        msgrcv(queue, &message, 1, 0, 0);
        assert(EXPECTED);
    } else {
        msgctl(queue, IPC_RMID, NULL);
    }
}
