// topic: messages-and-processes
// order: 20
// check: => assertions=holds race-free=holds deadlock-free=holds

// fork would copy an ordinary mutex, and each
// process would lock its own. A System V
// semaphore lives in the kernel: semop adds
// to it, and waits rather than go below 0.
#include <assert.h>
#include <stdio.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>

#define ROUNDS 3

void add(int sem, int amount) {
  struct sembuf op = {0, amount, 0};
  semop(sem, &op, 1);
}

int main(void) {
  int flags = IPC_CREAT | 0600;
  int id = shmget(IPC_PRIVATE, 4, flags);
  int sem = semget(IPC_PRIVATE, 1, flags);
  int *count = shmat(id, NULL, 0);
  add(sem, 1); // free at first
  int child = fork() == 0;

  for (int i = 0; i < ROUNDS; i++) {
    add(sem, -1);
    (*count)++;
    add(sem, 1);
  }
  if (child)
    return 0;

  wait(NULL);
  printf("count = %d\n", *count);
  assert(*count == 2 * ROUNDS);
  semctl(sem, 0, IPC_RMID);
  shmctl(id, IPC_RMID, NULL);
}
