void error(int, int, const char *, ...);
