/* What the brick does with messages and with time. docs/nxt.md has the messages. */
#include "state.h"
#include "motion.h"

#define WATCHDOG 250
#define BACK_OFF 200
#define ANNOUNCE_EVERY 500
#define FULL_POWER 160
#define PIXEL 4 /* mm */
#define LOG_ANNOUNCE 1000
#define LOG_REFUSED 1001

long ESCAPES[] = {210, 150, 270, 90, 0};
long session, sequence, kick_number, last_touches;
long until_announce, until_stop, backing, owed_for_motion, owed_for_kick;
long curve_heading, curve_speed, curve_turn, curve_angle, curve_time;

void halt() {
  drive(0, 0, 0);
  until_stop = 0;
  curve_time = 0;
  if (owed_for_motion == 1) post(0, 0);
  owed_for_motion = 0;
}

long within(long index, long low, long high) {
  if (inbox[index] < low || inbox[index] > high) return 0;
  return 1;
}

/* Travels `distance` mm in a straight line while turning through `angle` degrees. */
void start_curve(long heading, long distance, long angle, long level) {
  long speed = level * top_speed / FULL_POWER + 1;
  long arc = angle * wheel_distance * 1000 / 57296;
  long path = magnitude(arc);
  halt();
  curve_time = (path + distance) * 1000 / speed + 1;
  curve_heading = heading;
  curve_angle = angle;
  curve_speed = distance * 1000 / curve_time;
  curve_turn = arc * 1000 / curve_time;
  until_stop = curve_time;
  owed_for_motion = 1;
}

long hypotenuse(long x, long y) {
  long square = x * x + y * y, root = 4096;
  for (long i = 0; i < 14; i++) {
    if (root > 0) root = (root + square / root) / 2;
  }
  return root;
}

/* Returns 0 if the message is refused. */
long obey_plain(long type, long count) {
  if (type == 0 && count == 0) return 1;
  if ((type == 3 || type == 6) && count == 0) {
    halt();
    post(0, 0);
    return 1;
  }
  if (type == 4 && count == 0 && owed_for_kick == 0) {
    if (kicking == 0) start_kick(full_kick);
    owed_for_kick = 1;
    return 1;
  }
  if (count < 2 || backing > 0) return 0;
  if (within(2, -720, 720) == 0) return 0;
  if (within(count + 1, 0, FULL_POWER) == 0) return 0;
  if (type == 1 && count == 2) {
    halt();
    drive_towards(inbox[2], inbox[3] * top_speed / FULL_POWER, 0);
    return 1;
  }
  if (inbox[count + 1] == 0) return 0;
  if (type == 2 && count == 2) {
    start_curve(0, 0, inbox[2], inbox[3]);
    return 1;
  }
  if (type != 5 || count != 5) return 0;
  if (within(3, -1000, 1000) == 0) return 0;
  if (within(4, -1000, 1000) == 0) return 0;
  if (within(5, -720, 720) == 0) return 0;
  long pixels = hypotenuse(inbox[3], inbox[4]);
  start_curve(inbox[2], pixels * PIXEL, inbox[5], inbox[6]);
  return 1;
}

void obey_orders() {
  if (within(4, -10000, 10000) == 0) return;
  if (within(5, -10000, 10000) == 0) return;
  if (within(6, -32000, 32000) == 0) return;
  if (within(8, 0, 1000) == 0) return;
  if (backing == 0) {
    halt();
    drive(inbox[4], inbox[5], inbox[6] * wheel_distance / 1000);
    until_stop = WATCHDOG;
  }
  if (inbox[7] > kick_number && inbox[8] > 0 && kicking == 0) {
    kick_number = inbox[7];
    start_kick(inbox[8]);
  }
}

void obey_sealed(long type, long count) {
  if (type == HELLO && inbox[2] != session) {
    session = inbox[2];
    sequence = 0;
    kick_number = 0;
  }
  if (session != 0 && inbox[2] == session) {
    if (inbox[3] <= sequence) return;
    sequence = inbox[3];
    if (count == 8) obey_orders();
  }
  if (type == ORDERS) return;
  until_announce = ANNOUNCE_EVERY;
  draft[2] = session;
  draft[3] = sequence;
  draft[4] = kick_number;
  draft[5] = millivolts;
  for (long i = 0; i < 3; i++) draft[6 + i] = tacho[i];
  for (long j = 0; j < 4; j++) draft[9 + j] = sensor[j];
  post(REPORT, 12);
}

/* The caller has put a message of `words` words in the inbox. */
void brick_receive(long words) {
  long type = inbox[0], count = inbox[1];
  if (words < 2 || words > MAX_WORDS || count != words - 2) return;
  if (((type == HELLO || type == POLL) && count == 3) || (type == ORDERS && count == 8)) {
    long check = check_of(count + 1, 0);
    if (check == inbox[count + 1]) obey_sealed(type, count);
  } else if (obey_plain(type, count) == 0) {
    post_log(2, LOG_REFUSED, type);
  }
}

void feel() {
  long bit = 1;
  for (long i = 0; i < 5; i++) {
    if ((touches & bit) != 0 && (last_touches & bit) == 0) {
      halt();
      drive_towards(ESCAPES[i], top_speed / 2, 0);
      backing = BACK_OFF;
      until_stop = BACK_OFF;
      draft[2] = i;
      post(1, 1);
    }
    bit *= 2;
  }
  last_touches = touches;
}

void brick_tick(long elapsed) {
  feel();
  if (curve_time > 0) {
    long done = (curve_time - until_stop) / 10 * curve_angle / (curve_time / 10 + 1);
    drive_towards(curve_heading - done, curve_speed, curve_turn);
  }
  backing -= elapsed;
  if (backing < 0) backing = 0;
  if (until_stop > 0) {
    until_stop -= elapsed;
    if (until_stop <= 0) halt();
  }
  turn_wheels(elapsed);
  work_kicker(elapsed);
  if (owed_for_kick == 1 && kicking == 0) {
    owed_for_kick = 0;
    post(0, 0);
  }
  until_announce -= elapsed;
  if (until_announce <= 0) {
    until_announce = ANNOUNCE_EVERY;
    post_log(0, LOG_ANNOUNCE, 1);
  }
}
