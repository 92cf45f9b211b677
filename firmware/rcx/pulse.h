/* The light link's receiver, in what C and NQC share: 16 bits, globals and no return values.
   Call pulse_hear with the light's state and the milliseconds since the last call. */

#define PULSE_GLITCH 25
#define PULSE_LONG 75
#define PULSE_SILENCE 150

int pulse_lit, pulse_age, pulse_bits, pulse_ones, pulse_values, pulse_spoilt;
int pulse_short_form; /* a kick is one short pulse, not the message {0, 0} */
int pulse_kick;       /* set on a kick; the caller clears it */

void pulse_went_dark() {
  if (pulse_age < PULSE_GLITCH || pulse_age >= PULSE_SILENCE) pulse_spoilt = 1;
  if (pulse_age >= PULSE_LONG) pulse_ones = 1;
  if (pulse_bits < 100) pulse_bits += 1;
  if (pulse_short_form == 1 && pulse_bits == 1 && pulse_ones == 0 && pulse_spoilt == 0) pulse_kick = 1;
}

void pulse_lit_up() {
  if (pulse_bits > 0) {
    if (pulse_age < PULSE_GLITCH) pulse_spoilt = 1;
    if (pulse_age >= PULSE_LONG && pulse_values < 100) pulse_values += 1;
  }
}

/* A value's length is not sent, so only darkness shows that the last one has ended. */
void pulse_stayed_dark() {
  if (pulse_short_form == 0 && pulse_age >= PULSE_LONG && pulse_bits == 2 && pulse_values == 1) {
    if (pulse_ones == 0 && pulse_spoilt == 0) pulse_kick = 1;
    pulse_spoilt = 1;
  }
  if (pulse_age >= PULSE_SILENCE) {
    pulse_bits = 0;
    pulse_ones = 0;
    pulse_values = 0;
    pulse_spoilt = 0;
  }
}

void pulse_hear(int lit, int elapsed) {
  if (pulse_age < 1000) pulse_age += elapsed;
  if (lit != pulse_lit) {
    if (lit == 1) pulse_lit_up();
    else pulse_went_dark();
    pulse_lit = lit;
    pulse_age = 0;
  } else if (lit == 0) {
    pulse_stayed_dark();
  }
}
