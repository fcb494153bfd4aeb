#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

int main(void) {
    char text[32] = "";
    int number, sum = 0;
    if (!fopen("missing", "r"))
        perror("fopen");
    FILE *file = fopen("numbers", "w");
    for (int i = 0; i < 400; i++)
        fprintf(file, "%d\n", i);
    fclose(file);
    file = fopen("./numbers", "a+");
    fputs("1000", file);
    rewind(file);
    while (fscanf(file, "%d", &number) == 1)
        sum += number;
    printf("%d %ld %d\n", sum, ftell(file), !!feof(file));
    fseek(file, -6, SEEK_END);
    printf("%zu %s\n", fread(text, 4, 5, file), text);
    fclose(file);

    int fd = open("data", O_RDWR | O_CREAT | O_EXCL, 0600), again = open("data", O_CREAT | O_EXCL, 0600);
    printf("%d %d %d\n", fd, again, errno == EEXIST);
    lseek(fd, 1000, SEEK_SET);
    write(fd, "tail", 4);
    pwrite(fd, "head", 4, 0);
    struct stat facts;
    fstat(fd, &facts);
    char *mapped = mmap(NULL, facts.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    mapped[0] = 'H';
    pwrite(fd, "T", 1, 1000);
    pread(fd, text, 5, 0);
    printf("%ld %d %s %c\n", facts.st_size, S_ISREG(facts.st_mode), text, mapped[1000]);
    rename("data", "moved");
    printf("%d %d ", access("data", F_OK), access("moved", F_OK));
    unlink("moved");
    printf("%zd\n", pread(fd, text, 32, 1002));
    close(fd);
    if (read(fd, text, 1) < 0)
        perror("read");

    int screen = dup(1);
    dup2(open("captured", O_WRONLY | O_CREAT | O_TRUNC, 0600), 1);
    printf("captured %d\n", sum);
    dup2(screen, 1);
    printf("back: %s", fgets(text, sizeof text, fopen("captured", "r")));
    printf("held back, ");
    write(1, "overtaking, ", 12);
    puts("done");
}
