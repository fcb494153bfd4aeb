#include <getopt.h>
#include <stdio.h>
#include <string.h>

char *optarg;
int optind = 1;
int opterr = 1;
int optopt = '?';

static int letters_read; /* of the argument at optind */
static int operands;     /* those passed over, which stand just before optind */

/* Takes an argument, and moves it ahead of the operands so that they end up last. */
static char *take(char **argv) {
    char *argument = argv[optind];
    for (int i = optind++; i > optind - 1 - operands; i--)
        argv[i] = argv[i - 1];
    return argv[optind - 1 - operands] = argument;
}

static int complain(char **argv, const char *letters, const char *format, const char *name, int missing) {
    if (opterr && *letters != ':')
        fprintf(stderr, format, argv[0], name);
    return missing && *letters == ':' ? ':' : '?';
}

static int short_option(int argc, char **argv, const char *letters) {
    char *rest = argv[optind] + ++letters_read, name[2] = {*rest++, 0};
    const char *known = name[0] == ':' ? NULL : strchr(letters, name[0]);
    int takes = known && known[1] == ':';
    if (takes || !*rest)
        take(argv), letters_read = 0;
    if (takes && *rest)
        optarg = rest;
    else if (takes && known[2] != ':' && optind < argc)
        optarg = take(argv);
    else if (!known || (takes && known[2] != ':')) {
        optopt = name[0];
        return complain(argv, letters, known ? "%s: option requires an argument -- '%s'\n" : "%s: invalid option -- '%s'\n", name, takes);
    }
    return name[0];
}

static int long_option(int argc, char **argv, const char *letters, const struct option *options, int *index) {
    char *name = take(argv) + 2;
    size_t length = strcspn(name, "=");
    const struct option *found = NULL;
    for (const struct option *o = options; o->name; o++)
        if (strncmp(o->name, name, length) == 0 && (!found || !o->name[length]))
            found = o;
    if (!found)
        return complain(argv, letters, "%s: unrecognized option '--%s'\n", name, 0);
    if (name[length])
        optarg = name + length + 1;
    else if (found->has_arg == required_argument && optind == argc)
        return complain(argv, letters, "%s: option '--%s' requires an argument\n", name, 1);
    else if (found->has_arg == required_argument)
        optarg = take(argv);
    if (index)
        *index = found - options;
    if (found->flag)
        *found->flag = found->val;
    return found->flag ? 0 : found->val;
}

int getopt_long(int argc, char *const arguments[], const char *letters, const struct option *options, int *index) {
    char **argv = (char **)arguments;
    int in_order = *letters == '+';
    optarg = NULL;
    optind += optind == 0;
    while (!in_order && optind < argc && (argv[optind][0] != '-' || !argv[optind][1]))
        optind++, operands++;
    if (optind < argc && strcmp(argv[optind], "--") == 0)
        take(argv);
    else if (optind < argc && argv[optind][0] == '-' && options && argv[optind][1] == '-')
        return long_option(argc, argv, letters + in_order, options, index);
    else if (optind < argc && argv[optind][0] == '-' && argv[optind][1])
        return short_option(argc, argv, letters + in_order);
    optind -= operands;
    operands = 0;
    return -1;
}

int getopt(int argc, char *const argv[], const char *letters) { return getopt_long(argc, argv, letters, NULL, NULL); }
