#include "rs_robot.h"

#include <string.h>

#include "rs_math.h"

#define VERSION 1
#define CRC_SIZE 4
#define CRC_POLYNOMIAL 0xEDB88320UL

/* The first byte of a payload. Anything lower starts plain bytecode. */
enum { HELLO = 0x10, WELCOME = 0x11, ORDERS = 0x12, REPORT = 0x13 };
enum { HELLO_SIZE = 5, WELCOME_SIZE = 8, ORDERS_HEADER_SIZE = 5, REPORT_SIZE = 9 };
/* What orders hold: each at most once and in this order, and a kick or a program but not both. */
enum { VELOCITY = 0x20, KICK = 0x21, GRAB = 0x22, PROGRAM = 0x23 };
enum { VELOCITY_SIZE = 7, KICK_SIZE = 4, GRAB_SIZE = 2, PROGRAM_HEADER_SIZE = 2 };
/* A probe stands alone in its orders, and their report ends with the encoders' counts. */
enum { PROBE = 0x24, PROBE_SIZE = 4, COUNTS_SIZE = 2 * RS_MAX_WHEELS };
enum { HAS_BALL_SENSOR = 0x01, HAS_BALL = 0x02 };

typedef enum { DONE, NO_SESSION, BUSY, REFUSED } outcome;

typedef struct {
    const uint8_t *at, *end;
} reader;

static uint32_t crc_add(uint32_t crc, const uint8_t *bytes, uint8_t length) {
    while (length--) {
        crc ^= *bytes++;
        for (uint8_t bit = 0; bit < 8; bit++) crc = crc & 1 ? crc >> 1 ^ CRC_POLYNOMIAL : crc >> 1;
    }
    return crc;
}

/* CRC-32 of the addresses too, so that a packet cannot stray to another robot. */
static uint32_t crc_of(uint8_t target, uint8_t source, const uint8_t *payload, uint8_t length) {
    const uint8_t addresses[] = {target, source};
    return ~crc_add(crc_add(UINT32_MAX, addresses, sizeof addresses), payload, length);
}

/* `payload` has room for the CRC after its `length`. */
static void reply(rs_robot *robot, uint8_t target, uint8_t *payload, uint8_t length) {
    rs_put_u32(payload + length, crc_of(target, robot->radio.address, payload, length));
    rs_radio_send(&robot->radio, target, payload, length + CRC_SIZE);
}

static void open_session(rs_session *session, const uint8_t *nonce) {
    uint32_t history = crc_add(session->history, nonce, sizeof session->nonce);
    uint16_t id = (uint16_t)history;
    while (!id || id == session->id) id++;
    *session = (rs_session){.history = history, .nonce = rs_get_u32(nonce), .id = id};
}

static void on_hello(rs_robot *robot, const rs_packet *packet) {
    rs_session *session = &robot->session;
    const uint8_t *nonce = packet->payload + 1;
    bool repeated = session->id && !session->has_orders && session->nonce == rs_get_u32(nonce);
    if (!repeated) open_session(session, nonce);
    rs_body_move(&robot->body, 0, 0, 0);

    uint8_t welcome[WELCOME_SIZE + CRC_SIZE] = {WELCOME};
    rs_put_u32(welcome + 1, session->nonce);
    rs_put_u16(welcome + 5, session->id);
    welcome[7] = VERSION;
    reply(robot, packet->source, welcome, WELCOME_SIZE);
}

/* The arguments of the next instruction, if it is whole and has this opcode. */
static const uint8_t *take(reader *orders, uint8_t opcode, uint8_t size) {
    if (orders->end - orders->at < size || *orders->at != opcode) return NULL;
    orders->at += size;
    return orders->at - size + 1;
}

static outcome run_program(rs_robot *robot, const uint8_t *program, uint8_t length) {
    rs_load_result result = rs_body_run(&robot->body, program, length);
    if (result == RS_BAD_PROGRAM) rs_radio_log(&robot->radio, RS_TO_ERROR, "cannot run program");
    return result == RS_LOADED ? DONE : result == RS_QUEUE_FULL ? BUSY : REFUSED;
}

static outcome obey(rs_robot *robot, reader orders) {
    rs_session *session = &robot->session;
    rs_body *body = &robot->body;
    const uint8_t *velocity = take(&orders, VELOCITY, VELOCITY_SIZE);
    const uint8_t *kick = take(&orders, KICK, KICK_SIZE);
    const uint8_t *grab = take(&orders, GRAB, GRAB_SIZE);
    const uint8_t *program = kick ? NULL : take(&orders, PROGRAM, PROGRAM_HEADER_SIZE);
    if (!program && orders.at != orders.end) return REFUSED;
    if (grab && *grab != RS_GRABBERS_OPEN && *grab != RS_GRABBERS_CLOSED) return REFUSED;

    if (velocity) {
        rs_body_move(body, rs_signed(rs_get_u16(velocity)), rs_signed(rs_get_u16(velocity + 2)),
                     rs_signed(rs_get_u16(velocity + 4)));
    }
    outcome result = DONE;
    const uint8_t *number = kick ? kick : program;
    if (number && !(session->has_once && session->once == *number)) {
        if (program) result = run_program(robot, orders.at, (uint8_t)(orders.end - orders.at));
        else if (!rs_tools_kick(&body->tools, &body->config, rs_get_u16(kick + 1))) result = BUSY;
        if (result == DONE) {
            session->once = *number;
            session->has_once = true;
        }
    }
    if (grab) rs_tools_grab(&body->tools, (rs_grabbers)*grab);
    return result;
}

static outcome obey_probe(rs_robot *robot, reader orders) {
    const uint8_t *probe = take(&orders, PROBE, PROBE_SIZE);
    if (!probe || orders.at != orders.end) return REFUSED;
    return rs_body_probe(&robot->body, probe[0], rs_signed(rs_get_u16(probe + 1))) ? DONE : REFUSED;
}

static void on_orders(rs_robot *robot, const rs_packet *packet, uint8_t length) {
    rs_session *session = &robot->session;
    const uint8_t *payload = packet->payload;
    uint16_t sequence = rs_get_u16(payload + 3);
    reader orders = {payload + ORDERS_HEADER_SIZE, payload + length};
    bool probing = orders.at < orders.end && *orders.at == PROBE;
    outcome result = NO_SESSION;
    if (session->id && session->id == rs_get_u16(payload + 1)) {
        bool newer = rs_signed((uint16_t)(sequence - session->sequence)) > 0;
        if (session->has_orders && !newer) return;
        session->sequence = sequence;
        session->has_orders = true;
        result = probing ? obey_probe(robot, orders) : obey(robot, orders);
    }

    uint8_t report[REPORT_SIZE + COUNTS_SIZE + CRC_SIZE] = {REPORT};
    memcpy(report + 1, payload + 1, ORDERS_HEADER_SIZE - 1);
    report[5] = (uint8_t)result;
    if (robot->sensors.has_ball_sensor) {
        report[6] = HAS_BALL_SENSOR | (robot->sensors.ball ? HAS_BALL : 0);
    }
    rs_put_u16(report + 7, robot->sensors.battery_mv);
    for (uint8_t i = 0; i < RS_MAX_WHEELS; i++) {
        rs_put_u16(report + REPORT_SIZE + 2 * i, robot->counts[i]);
    }
    reply(robot, packet->source, report, REPORT_SIZE + (probing ? COUNTS_SIZE : 0));
}

static void on_rf(rs_robot *robot, const rs_packet *packet) {
    if (packet->length <= CRC_SIZE) return;
    uint8_t length = packet->length - CRC_SIZE;
    uint32_t crc = crc_of(robot->radio.address, packet->source, packet->payload, length);
    if (crc != rs_get_u32(packet->payload + length)) return;

    uint8_t opcode = packet->payload[0];
    if (opcode == HELLO && length >= HELLO_SIZE) on_hello(robot, packet);
    if (opcode == ORDERS && length >= ORDERS_HEADER_SIZE) on_orders(robot, packet, length);
    robot->session.timeout_ms = RS_SESSION_TIMEOUT_MS;
}

static void on_plain(rs_robot *robot, const rs_packet *packet) {
    /* While a host may be sending orders, this could be one of them with its first byte damaged. */
    if (robot->session.timeout_ms) return;
    /* With no acknowledgement the host sends it again, by when there may be room. */
    if (run_program(robot, packet->payload, packet->length) == BUSY) return;
    rs_radio_acknowledge(&robot->radio, packet);
}

void rs_robot_init(rs_robot *robot, const rs_config *config, uint32_t boot) {
    memset(robot, 0, sizeof *robot);
    robot->radio.address = (uint8_t)config->address;
    robot->session.history = boot;
    /* A host that has not noticed the restart is still sending orders. */
    robot->session.timeout_ms = RS_SESSION_TIMEOUT_MS;
    rs_body_init(&robot->body, config);
    rs_radio_log(&robot->radio, RS_TO_DEBUG, "started");
}

void rs_robot_sense(rs_robot *robot, uint16_t ms, const rs_sensors *sensors) {
    robot->sensors = *sensors;
    for (uint8_t i = 0; sensors->has_ticks && i < robot->body.config.wheels; i++) {
        robot->counts[i] += (uint16_t)sensors->ticks[i];
    }
    robot->session.timeout_ms = rs_count_down(robot->session.timeout_ms, ms);
    if (!robot->session.timeout_ms) robot->session.id = 0;
    if (!rs_body_sense(&robot->body, ms, sensors)) {
        rs_radio_log(&robot->radio, RS_TO_ERROR, "wheels stuck");
    }
}

void rs_robot_receive(rs_robot *robot, uint8_t byte) {
    rs_packet packet;
    if (!rs_radio_receive(&robot->radio, byte, &packet)) return;
    if (packet.length && packet.payload[0] >= HELLO) on_rf(robot, &packet);
    else on_plain(robot, &packet);
}
