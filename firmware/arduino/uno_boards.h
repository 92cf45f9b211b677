/* The motor board and the encoder board, wired as uno_settings.h says. */
#ifndef UNO_BOARDS_H
#define UNO_BOARDS_H

#include "rs_body.h"

/* These two start a transfer. */
void boards_stop_all(void);
void boards_read_encoders(void);
/* Fills in the ticks once that reading is over. */
void boards_sense(bool answered, rs_sensors *sensors);

void boards_want(const rs_motors *motors);
/* Starts to set a motor that is not yet as wanted. False if there is none. */
bool boards_write_next(void);
/* After a fault, when any motor may have missed its power. */
void boards_forget(void);

#endif
