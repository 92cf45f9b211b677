#include "uno_boards.h"

#include "uno_i2c.h"
#include "uno_settings.h"

enum { MOTOR_BOARD = 4, ENCODER_BOARD = 5, SOCKETS = 6 };
enum { STOP_ALL = 0x01, COAST = 0x10, BRAKE = 0x12, FORWARD = 0x1C, BACKWARD = 0x1E };

typedef struct {
    uint8_t socket;
    int8_t sign;
} cable;

static const cable wheels[] = UNO_WHEEL_MOTORS, encoders[] = UNO_WHEEL_ENCODERS;
static const cable kicker = UNO_KICKER, grabber = UNO_GRABBER;
#define WHEELS (sizeof wheels / sizeof *wheels)

static struct {
    uint8_t mode, power;
} outputs[SOCKETS];
static uint8_t unwritten; /* a bit for each output */
static volatile uint8_t message[2], counts[SOCKETS];

void boards_stop_all(void) {
    message[0] = STOP_ALL;
    i2c_write(MOTOR_BOARD, message, 1);
}

void boards_read_encoders(void) { i2c_read(ENCODER_BOARD, counts, SOCKETS); }

void boards_sense(bool answered, rs_sensors *sensors) {
    /* The first counts after a gap cover an unknown time, and may have wrapped. */
    static bool answered_before;
    sensors->has_ticks = answered && answered_before;
    answered_before = answered;
    if (!sensors->has_ticks) return;
    for (uint8_t i = 0; i < WHEELS; i++) {
        sensors->ticks[i] = (int8_t)counts[encoders[i].socket] * encoders[i].sign;
    }
}

static void want(cable motor, int16_t power, uint8_t mode_at_rest) {
    power *= motor.sign;
    uint8_t mode = power > 0 ? FORWARD : power < 0 ? BACKWARD : mode_at_rest;
    uint8_t size = (uint8_t)(power < 0 ? -power : power);
    if (outputs[motor.socket].mode == mode && outputs[motor.socket].power == size) return;
    outputs[motor.socket].mode = mode;
    outputs[motor.socket].power = size;
    unwritten |= 1 << motor.socket;
}

void boards_want(const rs_motors *motors) {
    for (uint8_t i = 0; i < WHEELS; i++) {
        want(wheels[i], motors->wheels[i], motors->brake ? BRAKE : COAST);
    }
    want(kicker, motors->kicker, COAST);
    want(grabber, motors->grabber, COAST);

    /* One output a turn is written anyway, in case the board has restarted or misheard. */
    static uint8_t refreshed;
    if (++refreshed == SOCKETS) refreshed = 0;
    unwritten |= 1 << refreshed;
}

bool boards_write_next(void) {
    for (uint8_t socket = 0; socket < SOCKETS; socket++) {
        if (!(unwritten & 1 << socket)) continue;
        unwritten &= ~(1 << socket);
        message[0] = socket << 5 | (outputs[socket].mode ? outputs[socket].mode : COAST);
        message[1] = outputs[socket].power;
        i2c_write(MOTOR_BOARD, message, message[1] ? 2 : 1);
        return true;
    }
    return false;
}

void boards_forget(void) { unwritten = (1 << SOCKETS) - 1; }
