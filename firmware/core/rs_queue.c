#include "rs_queue.h"

#include <string.h>

#include "rs_drive.h"
#include "rs_math.h"
#include "rs_tools.h"

#define SETTLE_MS 100
#define MAX_EXPANSION 3

enum {
    BYTECODE_WAIT = 0x00,
    BYTECODE_BRAKE = 0x01,
    BYTECODE_RIGHT = 0x02,
    BYTECODE_SPIN = 0x03,
    BYTECODE_KICK = 0x04,
    BYTECODE_OPEN = 0x06,
    BYTECODE_CLOSE = 0x07,
    BYTECODE_SPEED = 0x09
};

static uint8_t instruction_size(uint8_t opcode) {
    return opcode <= BYTECODE_KICK ? 3 : opcode == BYTECODE_SPEED ? 2 : 1;
}

/* The number of commands written to `out`: none for an instruction that this robot cannot run.
 * A no-op ends each uninterruptible run, so that a new program can cut in between two of them. */
static uint8_t compile(const uint8_t *instruction, const rs_config *config, rs_command *out) {
    uint8_t opcode = instruction[0], size = instruction_size(opcode);
    uint16_t argument = size == 3 ? rs_get_u16(instruction + 1) : size == 2 ? instruction[1] : 0;
    uint16_t stroke_ms = rs_tools_stroke_ms(config);
    out[1] = out[2] = (rs_command){RS_NOTHING, 0};
    switch (opcode) {
    case BYTECODE_WAIT:
        out[0] = (rs_command){RS_WAIT, argument};
        return 1;
    case BYTECODE_BRAKE:
        out[0] = (rs_command){RS_BRAKE, argument};
        return 1;
    case BYTECODE_SPEED:
        out[0] = (rs_command){RS_SPEED, argument};
        return 1;
    case BYTECODE_RIGHT:
    case BYTECODE_SPIN:
        if (opcode == BYTECODE_RIGHT && !rs_drive_sideways_gain(config)) return 0;
        out[0] = (rs_command){opcode == BYTECODE_RIGHT ? RS_RIGHT : RS_SPIN, argument};
        out[1] = (rs_command){RS_BRAKE, SETTLE_MS};
        return 2;
    case BYTECODE_KICK:
        out[0] = (rs_command){RS_KICK | RS_UNINTERRUPTIBLE, argument};
        return 2;
    case BYTECODE_OPEN:
        out[0] = (rs_command){RS_OPEN | RS_UNINTERRUPTIBLE, stroke_ms};
        return 2;
    case BYTECODE_CLOSE:
        out[0] = (rs_command){RS_CLOSE_SLOWLY | RS_UNINTERRUPTIBLE, stroke_ms};
        out[1] = (rs_command){RS_CLOSE_QUICKLY | RS_UNINTERRUPTIBLE, stroke_ms / 2};
        return 3;
    default:
        return 0;
    }
}

static uint8_t first_interruptible(const rs_queue *queue) {
    uint8_t index = 0;
    while (index < queue->length && queue->commands[index].opcode & RS_UNINTERRUPTIBLE) index++;
    return index;
}

rs_load_result rs_queue_load(rs_queue *queue, const rs_config *config, const uint8_t *program,
                             uint8_t length) {
    rs_command compiled[MAX_EXPANSION];
    uint16_t needed = 0;
    for (uint8_t at = 0; at < length; at += instruction_size(program[at])) {
        if (instruction_size(program[at]) > length - at) return RS_BAD_PROGRAM;
        uint8_t count = compile(program + at, config, compiled);
        if (!count) return RS_BAD_PROGRAM;
        needed += count;
    }
    if (needed > RS_QUEUE_SIZE) return RS_BAD_PROGRAM;
    if (first_interruptible(queue) + needed > RS_QUEUE_SIZE) return RS_QUEUE_FULL;

    rs_queue_interrupt(queue);
    for (uint8_t at = 0; at < length; at += instruction_size(program[at])) {
        uint8_t count = compile(program + at, config, compiled);
        memcpy(queue->commands + queue->length, compiled, count * sizeof *compiled);
        queue->length += count;
    }
    return RS_LOADED;
}

void rs_queue_interrupt(rs_queue *queue) {
    queue->length = first_interruptible(queue);
    if (!queue->length) queue->started = false;
}

void rs_queue_pop(rs_queue *queue) {
    queue->length--;
    memmove(queue->commands, queue->commands + 1, queue->length * sizeof *queue->commands);
    queue->started = false;
}
