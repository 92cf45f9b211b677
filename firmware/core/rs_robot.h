/* A robot that speaks `rf` and `rf-2016`. docs/reference/protocols.md describes both.
 *
 * A board calls rs_robot_init once and then, about every 10 ms:
 *   rs_robot_sense     with the time that has passed and its sensors' readings,
 *   rs_robot_receive   with each byte from the radio, which it may also do at any other time,
 *   rs_body_act        on `body`, for the motors' powers,
 *   rs_radio_transmit  on `radio`, for as long as there are bytes and the radio takes them.
 * No call waits or allocates, and all state is in the rs_robot.
 */
#ifndef RS_ROBOT_H
#define RS_ROBOT_H

#include "rs_body.h"
#include "rs_radio.h"

/* A session lasts this long after its last packet, and plain bytecode is ignored meanwhile. */
#define RS_SESSION_TIMEOUT_MS 1500

typedef struct {
    uint32_t history;    /* a hash of the boot number and every hello since */
    uint32_t nonce;      /* of the hello that opened it */
    uint16_t id;         /* 0 when there is no session */
    uint16_t sequence;   /* of the newest orders */
    uint16_t timeout_ms;
    uint8_t once;        /* the number of the last kick or program that was taken */
    bool has_orders, has_once;
} rs_session;

typedef struct {
    rs_radio radio;
    rs_body body;
    rs_session session;
    rs_sensors sensors;
    uint16_t counts[RS_MAX_WHEELS]; /* each encoder's ticks since the start; they wrap */
} rs_robot;

/* `boot` should differ from one start to the next, as a counter in EEPROM does. Then even a
 * recording of an earlier session moves nothing. */
void rs_robot_init(rs_robot *robot, const rs_config *config, uint32_t boot);
void rs_robot_sense(rs_robot *robot, uint16_t ms, const rs_sensors *sensors);
void rs_robot_receive(rs_robot *robot, uint8_t byte);

#endif
