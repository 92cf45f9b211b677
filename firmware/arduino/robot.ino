/* A robosoccer robot on an Arduino Uno. docs/reference/arduino.md describes it.
 * It uses the UART, the I2C unit and timer 1 itself, so do not add Serial, Wire or Servo. */
extern "C" {
#include "uno.h"
}

void setup() { uno_setup(); }

void loop() { uno_loop(); }
