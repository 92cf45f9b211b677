/* The queue of low-level commands, and the compiler from bytecode into it. */
#ifndef RS_QUEUE_H
#define RS_QUEUE_H

#include <stdbool.h>

#include "rs_config.h"

/* An instruction compiles to as many as three commands. */
#define RS_QUEUE_SIZE 48
#define RS_UNINTERRUPTIBLE 0x80

typedef enum {
    RS_WAIT = 0x00,
    RS_BRAKE = 0x01,
    RS_OPEN = 0x02,
    RS_CLOSE_SLOWLY = 0x03,
    RS_CLOSE_QUICKLY = 0x04,
    RS_KICK = 0x05,
    RS_RIGHT = 0x08,
    RS_SPIN = 0x09,
    RS_SPEED = 0x0B,
    RS_NOTHING = 0x7F
} rs_opcode;

typedef struct {
    uint8_t opcode; /* an rs_opcode, perhaps with RS_UNINTERRUPTIBLE */
    uint16_t argument;
} rs_command;

typedef struct {
    rs_command commands[RS_QUEUE_SIZE];
    uint8_t length;
    bool started; /* the first command is running */
} rs_queue;

typedef enum { RS_LOADED, RS_BAD_PROGRAM, RS_QUEUE_FULL } rs_load_result;

/* Puts a program in place of the first interruptible command and all after it.
 * A program that is refused leaves the queue as it was. */
rs_load_result rs_queue_load(rs_queue *queue, const rs_config *config, const uint8_t *program,
                             uint8_t length);
/* Discards the first interruptible command and all after it. */
void rs_queue_interrupt(rs_queue *queue);
void rs_queue_pop(rs_queue *queue);

#endif
