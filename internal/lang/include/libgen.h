char *basename(char *);
