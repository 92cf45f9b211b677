/* The RCX's logic on this computer, with the RCX's size of integer. */
#include <stdint.h>

#define int int16_t
#include "rcx.h"
#undef int
