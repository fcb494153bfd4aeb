// check: => termination=violated
// check: -D PICK=rand()%2 => termination=holds
#include <molinete.h>
#include <stdlib.h>
#define PICK choose(2)
int tries;
int main(void) {
    while (rand() % 3 == 0 || PICK) tries = !tries;
}
