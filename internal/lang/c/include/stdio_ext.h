#include <stdio.h>

void __fpurge(FILE *);
