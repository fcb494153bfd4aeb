#include <bits/select.h>
