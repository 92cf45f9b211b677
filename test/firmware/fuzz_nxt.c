/* Random messages, half of them with a right check, and random pulses and sensor readings must
   keep every power in range. */
#include <stdlib.h>

#include "nxt_host.c"

static int32_t any(void) {
  if (rand() % 8 == 0) return (int32_t)((uint32_t)rand() << 1);
  return rand() % 2 ? rand() % 161 : rand() % 2001 - 1000;
}

int main(void) {
  wheel_distance = 80, top_speed = 800, ticks_per_metre = 2000, motor_lag = 80;
  full_kick = 120, tape_to = 3;
  for (int n = 1; n < 400000; n++) {
    int era = n / 10000, words = 2 + rand() % (MAX_WORDS - 1);
    kicker_kind = era % 3, link_short = era % 2, swarm = kicker_kind == NO_KICKER;
    wheel_count = 3 - swarm;
    for (int i = 0; i < words; i++) inbox[i] = any();
    inbox[0] = rand() % 2 ? rand() % 8 : HELLO + rand() % 4;
    if (rand() % 8) inbox[1] = words - 2;
    if (inbox[0] == ORDERS) inbox[2] = session, inbox[3] = n;
    if (inbox[0] >= HELLO && rand() % 2) inbox[words - 1] = check_of(words - 1, 0);
    brick_receive(words);
    touches = rand() % 200 ? 0 : rand() % 32;
    floor_light = rand() % 101;
    if (rand() % 6 == 0) rcx_lit = !rcx_lit;
    tacho[n % 3] += rand() % 21 - 10;
    brick_tick(rand() % 30);
    if (rand() % 9 == 0) outbox_size = 0;
    if (abs(power[n % 3]) > 100) return 1;
  }
  return 0;
}
