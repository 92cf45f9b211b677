/* Stands in for robot.ino, so that `robosoccer flash` needs only avr-gcc. */
#ifndef ARDUINO
#include "uno.h"

int main(void) {
    uno_setup();
    for (;;) uno_loop();
}
#endif
