/* Wheels and kicker. Speeds are mm/s, with x forward and y to the left. */

#define NOMINAL_MILLIVOLTS 7400
#define LIGHT_PAPER 1
#define LIGHT_SHORT 2
#define KICKER_REST 250

long SINES[] = {0, 174, 342, 500, 643, 766, 866, 940, 985, 1000, 1000};
long rim[3], lag[3], last_tacho[3];
long kick_length, kick_age, kicking;

long magnitude(long value) {
  if (value < 0) return 0 - value;
  return value;
}

/* In thousandths. */
long sine(long degrees) {
  long angle = (degrees % 360 + 360) % 360, sense = 1;
  if (angle >= 180) {
    angle -= 180;
    sense = -1;
  }
  if (angle > 90) angle = 180 - angle;
  long row = angle / 10;
  long low = SINES[row], high = SINES[row + 1];
  return sense * (low + (high - low) * (angle % 10) / 10);
}

/* `turn` is the rim speed that spinning adds. Saturation keeps the direction. */
void drive(long x, long y, long turn) {
  if (wheel_count == 2) {
    rim[0] = turn - x;
    rim[1] = turn + x;
    rim[2] = 0;
  } else {
    rim[0] = turn + y / 2 - x * 866 / 1000;
    rim[1] = turn - y;
    rim[2] = turn + y / 2 + x * 866 / 1000;
  }
  long fastest = top_speed, speed;
  for (long i = 0; i < 3; i++) {
    speed = magnitude(rim[i]);
    if (speed > fastest) fastest = speed;
  }
  for (long j = 0; j < 3; j++) rim[j] = rim[j] * top_speed / fastest;
}

void drive_towards(long degrees, long speed, long turn) {
  long x = sine(degrees + 90);
  long y = sine(degrees);
  drive(x * speed / 1000, y * speed / 1000, turn);
}

/* Power follows the wanted speed, plus how far the wheel has fallen behind, in micrometres. */
void turn_wheels(long elapsed) {
  long moved, behind, level, limit = top_speed * 40, supply = millivolts;
  if (supply < 5000) supply = NOMINAL_MILLIVOLTS;
  for (long i = 0; i < 3; i++) {
    moved = (tacho[i] - last_tacho[i]) % 2000;
    last_tacho[i] = tacho[i];
    behind = lag[i] + rim[i] * elapsed - moved * 1000000 / ticks_per_metre;
    if (behind > limit) behind = limit;
    if (behind + limit < 0) behind = 0 - limit;
    if (rim[i] == 0) behind = 0;
    lag[i] = behind;
    level = (rim[i] + behind / 250) * 100 / top_speed;
    level = level * NOMINAL_MILLIVOLTS / supply;
    if (level > 100) level = 100;
    if (level < -100) level = -100;
    power[i] = level;
  }
}

void start_kick(long length) {
  kicking = 1;
  kick_age = 0;
  kick_length = length;
}

void work_kicker(long elapsed) {
  kicker_power = 0;
  lamp = 0;
  if (kicking == 0) return;
  long rest_from = kick_length * 2;
  if (kicker_link == 0) {
    if (kick_age < rest_from) kicker_power = -100;
    if (kick_age < kick_length) kicker_power = 100;
  } else {
    rest_from = full_kick * 2;
    if (kick_age < 50) lamp = 1;
    if (kicker_link == LIGHT_PAPER) {
      rest_from += 200;
      if (kick_age >= 150 && kick_age < 200) lamp = 1;
    }
  }
  if (kick_age >= rest_from + KICKER_REST) kicking = 0;
  kick_age += elapsed;
}
