/* The robot's main loop. A turn, every 10 ms, reads the encoders, thinks and sets the motors. */
#ifndef UNO_H
#define UNO_H

void uno_setup(void);
/* Does what is due, then sleeps until the next interrupt. */
void uno_loop(void);

#endif
