// topic: messages-and-processes
// order: 10
// check: => assertions=violated race-free=violated

// After fork, each process has its own copy
// of every variable. Only the segment from
// shmget is shared, and there the processes
// race just as threads do.
#include <assert.h>
#include <stdio.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>

#define ROUNDS 3

int main(void) {
  int id = shmget(IPC_PRIVATE, sizeof(int),
                  IPC_CREAT | 0600);
  int *count = shmat(id, NULL, 0);
  int child = fork() == 0;

  for (int i = 0; i < ROUNDS; i++)
    (*count)++;
  if (child)
    return 0;

  wait(NULL);
  printf("count = %d\n", *count);
  assert(*count == 2 * ROUNDS);
  shmctl(id, IPC_RMID, NULL);
}
