// check: => deadlock-free=holds
// check: -model tso => deadlock-free=holds
int turns;
int main(void) {
    for (;;)
        turns++;
}
