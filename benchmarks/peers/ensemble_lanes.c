// The avian ensemble, in the widest vectors that the compiler is allowed.
#define LANES (__BIGGEST_ALIGNMENT__ / 8)
#include "ensemble.h"
