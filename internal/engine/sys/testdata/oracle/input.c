#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int a, b, c, count;
    float f;
    double d;
    short h;
    char word[16], other[16], letter, *line = NULL;
    size_t room = 0;
    count = scanf("%d%d %i %f %3s", &a, &b, &c, &f, word);
    printf("%d: %d %d %d %f %s\n", count, a, b, c, f, word);
    printf("%d\n", scanf("%d", &a));
    printf("%c\n", getchar());
    ungetc('!', stdin);
    printf("[%s]\n", fgets(word, sizeof word, stdin));
    printf("[%s]\n", fgets(word, 4, stdin));
    count = getline(&line, &room, stdin);
    printf("%d [%s]\n", count, line);
    count = scanf("%[^,],%[a-z]%c%*s", word, other, &letter);
    printf("%d %s %s %c %d\n", count, word, other, letter, feof(stdin));
    while ((c = fgetc(stdin)) != EOF)
        putchar(c);
    printf(" %d %d %d\n", !!feof(stdin), scanf("%d", &a), !fgets(word, 4, stdin));
    count = sscanf("12345 -1.5e2 ff 100% 7", "%2d%hd %lf %x %d%%%n", &a, &h, &d, &b, &c, &count) * 100;
    printf("%d %d %d %g %d %d\n", count, a, h, d, b, c);
    printf("%d %d %d\n", sscanf("", "%d", &a), sscanf("x", "%d", &a), sscanf("4", "%d %d", &a, &b));
}
