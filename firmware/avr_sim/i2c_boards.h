/* Models of the motor board and the encoder board, and of what goes wrong with them. */
#ifndef I2C_BOARDS_H
#define I2C_BOARDS_H

#include <stdbool.h>

#include <simavr/sim_avr.h>

#define SOCKETS 6

enum { NO_MOTOR_BOARD = 1, NO_ENCODER_BOARD = 2, BUS_STUCK = 4, ENCODER_BOARD_JAMS = 8 };

typedef struct {
    int16_t powers[SOCKETS];
    uint8_t counts[SOCKETS]; /* since they were last read; they wrap */
    uint8_t faults;
} i2c_boards;

extern i2c_boards boards;

void boards_attach(avr_t *avr);

#endif
