// The buffer of a FILE, and pipes that fill.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define CALL(call) (errno = 0, result = (long)(call), printf("%s: %ld, %s\n", #call, result, strerror(errno)))
long result;
char line[32];

void list(const char *why) {
    FILE *f = fopen("log", "r");
    printf("%s:", why);
    while (fscanf(f, "%31s", line) == 1)
        printf(" %s", line);
    puts("");
    fclose(f);
}

void ignore(int number) {}

void writing(void) {
    struct stat about;
    FILE *f = fopen("log", "w+");
    fputs("heading\n", f);
    list("before a flush");
    CALL(ftell(f));
    if (fork() == 0)
        fputs("kept\n", f), exit(0);
    wait(NULL);
    if (fork() == 0)
        fputs("lost\n", f), _exit(0);
    wait(NULL);
    write(fileno(f), "first\n", 6);
    fflush(NULL);
    list("after two children");
    setvbuf(f, NULL, _IOLBF, 0);
    fputs("line\npart", f);
    list("by lines");
    fclose(f);
    f = fopen("large", "w");
    for (int i = 0; i < 100; i++)
        fprintf(f, "%50d", i);
    stat("large", &about);
    printf("%ld bytes are written\n", (long)about.st_size);
    fclose(f);
}

void reading(void) {
    FILE *f = fopen("log", "r");
    fgets(line, sizeof line, f);
    CALL(ftell(f));
    CALL(lseek(fileno(f), 0, SEEK_CUR));
    if (fork() == 0)
        printf("the child reads %s", fgets(line, sizeof line, f)), _exit(0);
    wait(NULL);
    printf("the parent reads %s", fgets(line, sizeof line, f));
    if (fork() == 0)
        exit(0);
    wait(NULL);
    int lines = 0;
    while (fgets(line, sizeof line, f))
        lines++;
    printf("%d more after a child's exit\n", lines);
    FILE *more = fopen("log", "a");
    fputs("x", more);
    fclose(more);
    CALL(getc(f));
    clearerr(f);
    CALL(getc(f));
    fseek(f, 1, SEEK_SET);
    CALL(getc(f));
    fseek(f, 2, SEEK_CUR);
    CALL(getc(f));
    CALL(isatty(fileno(f)));
    CALL(fdopen(fileno(f), "w"));
    fclose(f);
}

void pipes(void) {
    static char block[100000];
    int ends[2];
    pipe(ends);
    FILE *in = fdopen(ends[0], "r"), *out = fdopen(ends[1], "w");
    fputs("one\ntwo\n", out);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore}, NULL);
    ualarm(20000, 20000);
    CALL(fgets(line, sizeof line, in));
    ualarm(0, 0);
    printf("error %d, end %d\n", ferror(in), feof(in));
    fflush(out);
    fputs(fgets(line, sizeof line, in), stdout);
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    CALL(read(ends[0], line, 1));
    fputs(fgets(line, sizeof line, in), stdout);
    CALL(getc(in));
    printf("end %d\n", feof(in));
    pipe2(ends, O_NONBLOCK);
    CALL(write(ends[1], block, sizeof block));
    CALL(write(ends[1], block, 1));
    pipe(ends);
    if (fork() == 0)
        _exit(write(ends[1], block, sizeof block) == sizeof block);
    close(ends[1]);
    usleep(20000);
    CALL(waitpid(-1, NULL, WNOHANG));
    long total = 0;
    for (long got; (got = read(ends[0], block, sizeof block)) > 0;)
        total += got;
    int status;
    wait(&status);
    printf("read %ld, and the writer says %d\n", total, WEXITSTATUS(status));
}

int main(void) {
    writing();
    reading();
    pipes();
}
