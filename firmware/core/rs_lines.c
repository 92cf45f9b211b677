#include "rs_lines.h"

#include <string.h>

#include "rs_math.h"

#define MAX_PARAMETERS 15
#define MAX_PERCENT 100
#define DONE_REPEATS 10
#define PATIENCE_MS 500 /* for the next tick of a counted move */
#define SMOOTHING_MS 20
#define MAX_PACE INT32_C(100000)

enum { SEQUENCE, CHECKSUM, PARAMETERS }; /* places among a line's numbers */
typedef enum { DONE = 'D', DAMAGED = 'C', UNKNOWN = 'U', REFUSED = 'N', BUSY = 'X' } reply;

typedef struct {
    int16_t values[PARAMETERS + MAX_PARAMETERS];
    uint8_t count;
} numbers;

/* False unless the text is nothing but decimal numbers, each after one space. */
static bool parse(const uint8_t *at, const uint8_t *end, numbers *found) {
    for (found->count = 0; at < end; found->count++) {
        if (*at++ != ' ' || found->count == PARAMETERS + MAX_PARAMETERS) return false;
        bool negative = at < end && *at == '-';
        const uint8_t *digits = at += negative;
        int32_t value = 0;
        for (; at < end && *at >= '0' && *at <= '9'; at++) {
            value = value * 10 + (*at - '0');
            if (value > INT16_MAX) return false;
        }
        if (at == digits) return false;
        found->values[found->count] = (int16_t)(negative ? -value : value);
    }
    return true;
}

static bool adds_up(const numbers *line) {
    int32_t sum = 0;
    for (uint8_t i = PARAMETERS; i < line->count; i++) sum += rs_abs(line->values[i]);
    return sum == line->values[CHECKSUM];
}

static reply check_pairs(const rs_lines *robot, const int16_t *pairs, uint8_t count) {
    if (!count || count % 2) return REFUSED;
    for (uint8_t i = 0; i < count; i += 2) {
        int16_t motor = pairs[i], percent = pairs[i + 1];
        bool is_wheel = motor >= 0 && motor < robot->wheels;
        if (!is_wheel && motor != RS_LINES_KICKER && motor != RS_LINES_GRABBER) return REFUSED;
        if (rs_abs(percent) > MAX_PERCENT) return REFUSED;
        if (motor == RS_LINES_KICKER && percent > 0 && robot->kick_guard_ms) return BUSY;
    }
    return DONE;
}

static void end_count(rs_lines *robot) {
    for (uint8_t i = 0; i < RS_LINES_MOTORS; i++) {
        if (robot->motors[i].counted) robot->motors[i] = (rs_lines_motor){0};
    }
    robot->ticks_left = 0;
    robot->pace = 0;
}

/* `V` has only pairs. `M` and `R` have an amount before them. */
static reply drive(rs_lines *robot, uint8_t command, const int16_t *values, uint8_t count) {
    int16_t amount = RS_VELOCITY_TIMEOUT_MS;
    if (command != 'V' && count) {
        amount = *values++;
        count--;
    }
    bool counted = command == 'R';
    reply verdict = amount < 0 ? REFUSED : check_pairs(robot, values, count);
    if (verdict != DONE) return verdict;
    if (counted && values[0] >= robot->wheels) return REFUSED; /* it has no encoder */

    for (uint8_t i = 0; i < count; i += 2) {
        if (counted || robot->motors[values[i]].counted) end_count(robot);
    }
    for (uint8_t i = 0; i < count; i += 2) {
        int8_t percent = (int8_t)(amount ? values[i + 1] : 0);
        robot->motors[values[i]] = (rs_lines_motor){percent, counted, (uint16_t)amount};
        if (values[i] == RS_LINES_KICKER && percent > 0) {
            robot->kick_guard_ms = RS_LINES_KICK_GUARD_MS;
        }
    }
    if (counted) {
        robot->counted_wheel = (uint8_t)values[0];
        robot->ticks_left = (uint16_t)amount;
        robot->patience_ms = PATIENCE_MS;
    }
    return DONE;
}

static reply obey(rs_lines *robot, uint8_t length) {
    uint8_t command = robot->line[0];
    if (!command || !strchr("HMRSV", command)) return UNKNOWN;
    if (command == 'H' && length == 1) {
        robot->sequence = -1;
        return DONE;
    }
    numbers line;
    if (command == 'H' || length == RS_LINES_SIZE) return DAMAGED;
    if (!parse(robot->line + 1, robot->line + length, &line)) return DAMAGED;
    if (line.count < PARAMETERS) return DAMAGED;
    int16_t sequence = line.values[SEQUENCE];
    if (sequence < 0 || sequence > 9) return DAMAGED;
    if (sequence == robot->sequence) return DONE;
    if (!adds_up(&line)) return DAMAGED;

    reply result = DONE;
    if (command == 'S') {
        end_count(robot);
        memset(robot->motors, 0, sizeof robot->motors);
    } else {
        result = drive(robot, command, line.values + PARAMETERS, line.count - PARAMETERS);
    }
    if (result == DONE) robot->sequence = (int8_t)sequence;
    return result;
}

/* The whole reply is dropped if the outbox has no room for it. */
static void answer(rs_lines *robot, reply letter) {
    uint8_t repeats = letter == DONE ? DONE_REPEATS : 1;
    if (robot->outbox_length + repeats > RS_LINES_OUTBOX_SIZE) return;
    while (repeats--) {
        uint8_t place = (robot->outbox_start + robot->outbox_length++) % RS_LINES_OUTBOX_SIZE;
        robot->outbox[place] = (uint8_t)letter;
    }
}

void rs_lines_init(rs_lines *robot, const rs_config *config) {
    memset(robot, 0, sizeof *robot);
    robot->wheels = (uint8_t)config->wheels;
    robot->motor_lag_ms = config->motor_lag_ms;
    robot->sequence = -1;
    robot->kick_guard_ms = RS_LINES_KICK_GUARD_MS;
}

/* The power is cut early by as much as the wheel will run on. */
static void count_ticks(rs_lines *robot, uint16_t ms, const rs_sensors *sensors) {
    int32_t ticks = sensors->has_ticks ? sensors->ticks[robot->counted_wheel] : 0;
    if (robot->motors[robot->counted_wheel].percent < 0) ticks = -ticks;
    if (ticks > 0) {
        robot->ticks_left = rs_count_down(robot->ticks_left, (uint16_t)ticks);
        robot->patience_ms = PATIENCE_MS;
    } else {
        robot->patience_ms = rs_count_down(robot->patience_ms, ms);
    }
    int32_t pace = (robot->pace * SMOOTHING_MS + ticks * 1000) / (SMOOTHING_MS + (int32_t)ms);
    robot->pace = rs_clamp(pace, 0, MAX_PACE);
    int32_t run_on = robot->pace * robot->motor_lag_ms / 1000;
    if (robot->ticks_left <= run_on || !robot->patience_ms) end_count(robot);
}

void rs_lines_sense(rs_lines *robot, uint16_t ms, const rs_sensors *sensors) {
    robot->kick_guard_ms = rs_count_down(robot->kick_guard_ms, ms);
    for (uint8_t i = 0; i < RS_LINES_MOTORS; i++) {
        rs_lines_motor *motor = &robot->motors[i];
        motor->ms = rs_count_down(motor->ms, ms);
        if (!motor->counted && !motor->ms) motor->percent = 0;
    }
    count_ticks(robot, ms, sensors);
}

void rs_lines_receive(rs_lines *robot, uint8_t byte) {
    uint8_t length = robot->line_length;
    if (byte == '\r') {
        robot->line_length = 0;
        if (length) answer(robot, obey(robot, length));
    } else if (byte != '\n' && length < RS_LINES_SIZE) {
        robot->line[robot->line_length++] = byte;
    }
}

static int16_t power_of(const rs_lines *robot, uint8_t motor) {
    return (int16_t)(robot->motors[motor].percent * RS_FULL_POWER / MAX_PERCENT);
}

void rs_lines_act(const rs_lines *robot, rs_motors *motors) {
    for (uint8_t i = 0; i < RS_MAX_WHEELS; i++) motors->wheels[i] = power_of(robot, i);
    motors->kicker = power_of(robot, RS_LINES_KICKER);
    motors->grabber = power_of(robot, RS_LINES_GRABBER);
    motors->brake = true;
}

bool rs_lines_transmit(rs_lines *robot, uint8_t *byte) {
    if (!robot->outbox_length) return false;
    *byte = robot->outbox[robot->outbox_start];
    robot->outbox_start = (robot->outbox_start + 1) % RS_LINES_OUTBOX_SIZE;
    robot->outbox_length--;
    return true;
}
