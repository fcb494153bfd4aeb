// check: => fault-free=violated
#include <molinete.h>
int main(void) { unpark(1); }
