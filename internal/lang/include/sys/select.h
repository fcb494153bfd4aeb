#include <bits/times.h>
