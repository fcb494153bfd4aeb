/* A run starts with an empty environment, in the C locale. */
#include <locale.h>
#include <stdlib.h>
#include <string.h>

static struct variable { char *name, *value; struct variable *older; } *environment;

char *getenv(const char *name) {
    for (struct variable *v = environment; v; v = v->older)
        if (strcmp(v->name, name) == 0)
            return v->value;
    return NULL;
}

static int define(const char *name, char *value) {
    struct variable *v = malloc(sizeof *v);
    *v = (struct variable){strdup(name), value, environment};
    environment = v;
    return 0;
}

int setenv(const char *name, const char *value, int replace) { return replace || !getenv(name) ? define(name, strdup(value)) : 0; }

int unsetenv(const char *name) { return define(name, NULL); }

int putenv(char *setting) {
    char *sign = strchr(setting, '=');
    if (sign == NULL)
        return unsetenv(setting);
    return define(strndup(setting, sign - setting), sign + 1);
}

char *setlocale(int category, const char *name) { return "C"; }
