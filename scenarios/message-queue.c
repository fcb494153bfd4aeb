// topic: messages-and-processes
// order: 30
// check: => assertions=holds deadlock-free=holds possible("the queue was full")=true possible("nothing had come")=true

// The kernel copies each message in and out.
// A receiver may ask for one type. Sending to
// a full queue waits, as does receiving from
// an empty one, unless IPC_NOWAIT is given.
#include <assert.h>
#include <stdio.h>
#include <sys/msg.h>
#include <sys/wait.h>
#include <unistd.h>
#include <molinete.h>

#define ROUTINE 1 // the types
#define URGENT 2
#define ROOM 2 // messages

struct message { long type; int number; };

void send(int q, long type, int number) {
  struct message m = {type, number};
  if (msgsnd(q, &m, 4, IPC_NOWAIT) == 0)
    return;
  possible(1, "the queue was full");
  msgsnd(q, &m, 4, 0); // wait for room
}

int receive(int q, long type) {
  struct message m;
  if (msgrcv(q, &m, 4, type, IPC_NOWAIT) < 0) {
    possible(1, "nothing had come");
    msgrcv(q, &m, 4, type, 0); // wait for it
  }
  printf("got %d\n", m.number);
  return m.number;
}

int main(void) {
  int q = msgget(IPC_PRIVATE, 0600);
  struct msqid_ds limits;
  msgctl(q, IPC_STAT, &limits);
  limits.msg_qbytes = 4 * ROOM;
  msgctl(q, IPC_SET, &limits);

  if (fork() == 0) {
    send(q, ROUTINE, 10);
    send(q, URGENT, 20);
    send(q, ROUTINE, 30);
    return 0;
  }
  assert(receive(q, URGENT) == 20);
  assert(receive(q, ROUTINE) == 10);
  assert(receive(q, ROUTINE) == 30);
  wait(NULL);
  msgctl(q, IPC_RMID, NULL);
}
