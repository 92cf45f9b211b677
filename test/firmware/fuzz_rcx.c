/* Random pulses must stay within the buffers, and never drive the kicker for long. */
#include <stdlib.h>

#include "rcx_host.c"

int main(void) {
  int lit = 0, driven = 0;
  full_kick = 120;
  for (int n = 0; n < 2000000; n++) {
    int elapsed = rand() % 30;
    link_short = n / 100000 % 2;
    if (rand() % (3 + n / 200000) == 0) lit = !lit;
    if (rand() % 500 == 0) bumpers = rand() % 4;
    rcx_tick(lit, elapsed);
    driven = kicker == 1 ? driven + elapsed : 0;
    if (driven > full_kick + 30) return 1;
  }
  return 0;
}
