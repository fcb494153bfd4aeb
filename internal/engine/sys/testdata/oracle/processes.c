#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

int global = 1;

static void goodbye(void) { printf("goodbye %d\n", global); }

static void report(pid_t child) {
    int status;
    pid_t got = waitpid(child, &status, 0);
    printf("%d exited %d %d, signalled %d %d\n", got == child, WIFEXITED(status), WEXITSTATUS(status), WIFSIGNALED(status), WTERMSIG(status));
}

int main(void) {
    int *heap = malloc(sizeof *heap), ends[2];
    pid_t parent = getpid(), child;
    char text[64];
    *heap = 5;
    atexit(goodbye);
    printf("twice ");
    if ((child = fork()) == 0) {
        global++, ++*heap;
        printf("child %d %d\n", *heap, getppid() == parent);
        return 7;
    }
    report(child);
    printf("%d %d\n", global, *heap);

    pipe(ends);
    if ((child = fork()) == 0) {
        dup2(ends[1], STDOUT_FILENO);
        for (int i = 0; i < 3; i++)
            printf("line %d\n", i);
        printf("lost");
        fflush(stdout);
        _exit(0);
    }
    close(ends[1]);
    for (FILE *from = fdopen(ends[0], "r"); fgets(text, sizeof text, from);)
        printf("[%s]", text);
    report(child);

    pipe(ends);
    close(ends[0]);
    if ((child = fork()) == 0)
        _exit(write(ends[1], "x", 1));
    report(child);

    mkfifo("fifo", 0600);
    if ((child = fork()) == 0) {
        int fd = open("fifo", O_WRONLY);
        for (int i = 0; i < 2000; i++)
            write(fd, text, sizeof text);
        _exit(1);
    }
    int fd = open("fifo", O_RDONLY), total = 0;
    usleep(20000);
    for (int got; (got = read(fd, text, sizeof text)) > 0;)
        total += got;
    printf("%d ", total);
    report(child);

    if ((child = fork()) == 0)
        for (;;)
            ;
    int status;
    printf("%d ", waitpid(child, &status, WNOHANG));
    kill(child, SIGSTOP);
    waitpid(child, &status, WUNTRACED);
    printf("%d %d ", WIFSTOPPED(status), WSTOPSIG(status));
    kill(child, SIGCONT);
    kill(child, SIGTERM);
    report(child);
    status = wait(NULL);
    printf("%d %d\n", status, errno == ECHILD);
}
