// The avian ensemble, one member at a time.
#define LANES 1
#include "ensemble.h"
