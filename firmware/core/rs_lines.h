/* A robot that speaks `lines`: numbered text commands that set its motors' powers.
 * docs/reference/protocols.md describes them.
 *
 * A board runs the loop of rs_robot.h with these calls. None waits or allocates.
 */
#ifndef RS_LINES_H
#define RS_LINES_H

#include "rs_body.h"

#define RS_LINES_SIZE 50 /* with its CR */
#define RS_LINES_OUTBOX_SIZE 64

/* After a start, and after each kick begins, the kicker refuses orders for this long. A host
 * resends a kick for less, so neither a restart nor a damaged number makes it run twice. */
#define RS_LINES_KICK_GUARD_MS 400

/* The wheels are motors 0 to 3. */
enum { RS_LINES_KICKER = RS_MAX_WHEELS, RS_LINES_GRABBER, RS_LINES_MOTORS };

typedef struct {
    int8_t percent;
    bool counted; /* it stops with the count of ticks, and not by `ms` */
    uint16_t ms;
} rs_lines_motor;

typedef struct {
    rs_lines_motor motors[RS_LINES_MOTORS];
    int32_t pace; /* of the counted wheel, in ticks a second */
    uint16_t ticks_left, patience_ms, kick_guard_ms, motor_lag_ms;
    uint8_t wheels, counted_wheel;
    int8_t sequence;     /* of the last line that was obeyed, or -1 */
    uint8_t line_length; /* RS_LINES_SIZE once the line is too long */
    uint8_t line[RS_LINES_SIZE];
    uint8_t outbox_start, outbox_length;
    uint8_t outbox[RS_LINES_OUTBOX_SIZE];
} rs_lines;

void rs_lines_init(rs_lines *robot, const rs_config *config);
void rs_lines_sense(rs_lines *robot, uint16_t ms, const rs_sensors *sensors);
void rs_lines_receive(rs_lines *robot, uint8_t byte);
void rs_lines_act(const rs_lines *robot, rs_motors *motors);
/* Takes the next byte to transmit. False if there is none. */
bool rs_lines_transmit(rs_lines *robot, uint8_t *byte);

#endif
