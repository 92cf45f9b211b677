/* Feeds the `lines` parser noise, and lines with right checksums and awkward numbers. It prints
 * the percentage of turns in which a wheel had power. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include "rs_lines.h"

#define TURNS 300000L

static int awkward(void) {
    static const int edges[] = {0, 1, 3, 4, 5, 6, -1, 100, -100, 101, 32767, -32768, 99999};
    return edges[rand() % (int)(sizeof edges / sizeof *edges)];
}

static void send_line(rs_lines *robot) {
    char parameters[200] = "", text[256], command = "VVMMRRSH?"[rand() % 9];
    int count = rand() % 4 ? 2 * (rand() % 4) + (command != 'V') : rand() % 20, used = 0, sum = 0;
    for (int left = count; left; left--) {
        int value = left % 2 ? rand() % 201 - 100 : rand() % 6;
        if (rand() % 8 == 0) value = awkward();
        used += sprintf(parameters + used, " %d", value);
        sum += abs(value);
    }
    sprintf(text, "%c %d %d%s\r", command, rand() % 11, sum, parameters);
    for (const char *at = text; *at; at++) {
        if (rand() % 200) rs_lines_receive(robot, (uint8_t)(rand() % 200 ? *at : rand()));
    }
}

int main(void) {
    rs_lines robot;
    long powered = 0;
    for (long turn = 0; turn < TURNS; turn++) {
        rs_config config = {.wheels = 2 + rand() % 3, .motor_lag_ms = rand() % 2 ? 10 : 1000};
        if (turn % 500 == 0) rs_lines_init(&robot, &config);
        send_line(&robot);
        for (int noise = rand() % 20 ? 0 : rand() % 120; noise; noise--) {
            rs_lines_receive(&robot, (uint8_t)rand());
        }
        rs_sensors sensors = {.has_ticks = rand() % 10};
        for (int i = 0; i < RS_MAX_WHEELS; i++) {
            sensors.ticks[i] = (int16_t)(rand() % 4 ? rand() % 9 - 4 : rand() % 65536 - 32768);
        }
        rs_lines_sense(&robot, (uint16_t)(rand() % 30 ? rand() % 20 : rand()), &sensors);

        rs_motors motors;
        rs_lines_act(&robot, &motors);
        for (int i = 0; i < RS_MAX_WHEELS; i++) {
            assert(abs(motors.wheels[i]) <= (i < robot.wheels ? RS_FULL_POWER : 0));
        }
        powered += motors.wheels[0] || motors.wheels[1];
        assert(robot.outbox_length <= RS_LINES_OUTBOX_SIZE);
        for (uint8_t byte; rand() % 8 && rs_lines_transmit(&robot, &byte);) continue;
    }
    printf("%ld\n", 100 * powered / TURNS);
    return 0;
}
