/* The brick's logic on this computer. NXC has no pointers, so the logic keeps globals, and each
   simulated brick swaps its own copy of them in and out. */
#include <stdint.h>
#include <string.h>

#define long int32_t
#include "brick.h"
#undef long

#define GLOBALS(X) \
  X(wheel_count) X(wheel_distance) X(top_speed) X(ticks_per_metre) X(full_kick) X(kicker_link) \
  X(millivolts) X(touches) X(tacho) X(sensor) X(power) X(kicker_power) X(lamp) X(outbox_size) \
  X(outbox) X(rim) X(lag) X(last_tacho) X(kick_length) X(kick_age) X(kicking) X(session) \
  X(sequence) X(kick_number) X(last_touches) X(until_announce) X(until_stop) X(backing) \
  X(owed_for_motion) X(owed_for_kick) X(curve_heading) X(curve_speed) X(curve_turn) \
  X(curve_angle) X(curve_time) X(pulse_lit) X(pulse_age) X(pulse_bits) X(pulse_ones) \
  X(pulse_values) X(pulse_spoilt) X(pulse_kick)
#define LOAD(name) memcpy(&name, at, sizeof name); at += sizeof name;
#define SAVE(name) memcpy(at, &name, sizeof name); at += sizeof name;

#include "pulse.h"

static void load(const char *at) { GLOBALS(LOAD) }
static void save(char *at) { GLOBALS(SAVE) }

void nxt_receive(char *state, const int32_t *message, int words) {
  if (words < 0 || words > MAX_WORDS) return;
  load(state);
  memcpy(inbox, message, words * sizeof *message);
  brick_receive(words);
  save(state);
}

/* Returns 1 if the RCX, watching the lamp, decides to kick. */
int nxt_tick(char *state, int elapsed) {
  load(state);
  pulse_short_form = kicker_link == LIGHT_SHORT;
  pulse_kick = 0;
  for (int i = 0; i < elapsed && kicker_link; i++) pulse_hear(lamp, 1);
  brick_tick(elapsed);
  save(state);
  return pulse_kick;
}
