/* The NXT's logic on this computer, with NXC's sizes of integers. */
#include <stdint.h>

#define long int32_t
#define int int16_t
#include "brick.h"
#undef int
#undef long
