/* The brick's state and its mail, in the integer subset that C and NXC share. */

#define MAX_WORDS 14
#define OUTBOX_WORDS 70
#define CHECK_MODULUS 8388593

/* Far from the plain types, so that damage does not turn one into the other. */
#define HELLO 0x525310
#define ORDERS 0x525311
#define REPORT 0x525312
#define POLL 0x525313

/* Set once by the caller. */
long wheel_count, wheel_distance, top_speed, ticks_per_metre, full_kick, kicker_link;
/* Set by the caller before each tick. `touches` has a bit for each of five sensors. */
long millivolts, touches, tacho[3], sensor[4];
/* Read by the caller after each tick. Powers are from -100 to 100. */
long power[3], kicker_power, lamp;

long inbox[MAX_WORDS], draft[MAX_WORDS], outbox[OUTBOX_WORDS], outbox_size;

/* Covers the first `count` words of the inbox, or of the draft. It never passes 31 bits. */
long check_of(long count, long drafted) {
  long check = 1, word, part;
  for (long i = 0; i < count; i++) {
    word = inbox[i];
    if (drafted == 1) word = draft[i];
    for (long j = 0; j < 4; j++) {
      part = word & 255;
      check = (check * 251 + part) % CHECK_MODULUS;
      word = (word - part) / 256;
    }
  }
  return check;
}

void post(long type, long count) {
  draft[0] = type;
  draft[1] = count;
  if (type == REPORT) {
    long check = check_of(count + 1, 1);
    draft[count + 1] = check;
  }
  if (outbox_size + count + 2 > OUTBOX_WORDS) return;
  for (long i = 0; i < count + 2; i++) {
    outbox[outbox_size] = draft[i];
    outbox_size++;
  }
}

void post_log(long severity, long id, long argument) {
  draft[2] = 1;
  draft[3] = severity;
  draft[4] = id;
  draft[5] = argument;
  post(2, 4);
}
