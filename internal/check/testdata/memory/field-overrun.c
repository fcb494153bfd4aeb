// check: => fault-free=violated

struct { int item[2], count; } buffer; int in = 2;
int main(void) { buffer.item[in] = 9; }
