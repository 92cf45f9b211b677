#include "rs_drive.h"

#include <stdbool.h>

#include "rs_math.h"

#define FINE 16            /* speed units in a mm/s */
#define UNIT INT32_C(4096) /* 1.0 in directions and shares */

#define BRAKING_MS 70
#define BOOST 2         /* feed-forward on the model's error: it settles 1 + BOOST times sooner */
#define SMOOTHING_MS 30 /* one tick in one interval is a large step in speed */
#define INTEGRAL_MS 64  /* the time in which the integral term makes up lost distance */
#define MAX_INTERVAL_MS 100
#define MAX_TICKS 2000
#define MAX_MOVED_UM INT32_C(500000)
#define GAIN_UNIT 256 /* 1.0 in the sideways gain */

/* The even spacings are bearings of 90, 270; 60, 180, 300; and 45, 135, 225, 315. */
static const rs_direction *rolling_directions(const rs_config *config) {
    static const rs_direction two[] = {{-4096, 0}, {4096, 0}};
    static const rs_direction three[] = {{-3547, 2048}, {0, -4096}, {3547, 2048}};
    static const rs_direction four[] = {
        {-2896, 2896}, {-2896, -2896}, {2896, -2896}, {2896, 2896}};
    if (config->rolls[0].x || config->rolls[0].y) return config->rolls;
    return config->wheels == 2 ? two : config->wheels == 3 ? three : four;
}

static int32_t top_speed(const rs_config *config) {
    return (int32_t)config->wheel_speed_mm_s * FINE;
}

/* The share, of UNIT, that brings the fastest of `speeds` within the top speed. */
static int32_t share_within(const int32_t *speeds, const rs_config *config) {
    int32_t top = top_speed(config), fastest = top;
    for (uint8_t i = 0; i < config->wheels; i++) {
        if (rs_abs(speeds[i]) > fastest) fastest = rs_abs(speeds[i]);
    }
    return top * UNIT / fastest;
}

static bool has_target(const rs_drive *drive) {
    for (uint8_t i = 0; i < RS_MAX_WHEELS; i++) {
        if (drive->wheels[i].target) return true;
    }
    return false;
}

void rs_drive_move(rs_drive *drive, const rs_config *config, int16_t x, int16_t y, int16_t spin) {
    const rs_direction *rolls = rolling_directions(config);
    int32_t rim = (int32_t)spin * config->wheel_distance_mm * FINE / 1000;
    int32_t speeds[RS_MAX_WHEELS];
    for (uint8_t i = 0; i < config->wheels; i++) {
        speeds[i] = ((int32_t)x * rolls[i].x + (int32_t)y * rolls[i].y) / (UNIT / FINE) + rim;
    }
    if (has_target(drive)) drive->braking_ms = BRAKING_MS;
    int32_t share = share_within(speeds, config);
    for (uint8_t i = 0; i < config->wheels; i++) drive->wheels[i].target = speeds[i] * share / UNIT;
}

void rs_drive_coast(rs_drive *drive) {
    for (uint8_t i = 0; i < RS_MAX_WHEELS; i++) drive->wheels[i].target = 0;
    drive->braking_ms = 0;
}

void rs_drive_sense(rs_drive *drive, const rs_config *config, uint16_t ms, const int16_t *ticks) {
    int32_t interval = rs_clamp(ms, 0, MAX_INTERVAL_MS), top = top_speed(config);
    /* The trapezium rule for a first-order lag, which must not step past its input. */
    int32_t approach = 2 * UNIT * interval / (2 * config->motor_lag_ms + interval);
    if (approach > UNIT) approach = UNIT;
    int32_t windup_um = (int32_t)config->wheel_speed_mm_s * INTEGRAL_MS / 2;
    drive->interval_ms = (uint16_t)interval;
    drive->braking_ms = rs_count_down(drive->braking_ms, ms);

    for (uint8_t i = 0; i < config->wheels; i++) {
        rs_wheel *wheel = &drive->wheels[i];
        int32_t change = (wheel->model_input - wheel->model) * approach / UNIT;
        int32_t expected_um = (wheel->model + change / 2) * interval / FINE;
        wheel->model += change;
        if (ticks) {
            int32_t counted = rs_clamp(ticks[i], -MAX_TICKS, MAX_TICKS);
            int32_t moved_um = counted * INT32_C(1000000) / config->ticks_per_metre;
            wheel->moved_um = rs_clamp(moved_um, -MAX_MOVED_UM, MAX_MOVED_UM);
        } else {
            wheel->moved_um = expected_um;
            wheel->behind_um = 0;
        }
        int32_t lost_um = expected_um - wheel->moved_um;
        int32_t error = (wheel->error * SMOOTHING_MS + lost_um * FINE) / (SMOOTHING_MS + interval);
        wheel->error = rs_clamp(error, -top, top);
        wheel->behind_um = rs_clamp(wheel->behind_um + lost_um, -windup_um, windup_um);
    }
}

void rs_drive_act(rs_drive *drive, const rs_config *config, int16_t *powers) {
    bool powered = has_target(drive) || drive->braking_ms;
    /* A boost would overshoot if the motor settles within a few intervals anyway. */
    int32_t boost = config->motor_lag_ms >= (1 + BOOST) * drive->interval_ms ? BOOST : 0;
    int32_t inputs[RS_MAX_WHEELS];
    for (uint8_t i = 0; i < config->wheels; i++) {
        rs_wheel *wheel = &drive->wheels[i];
        wheel->model_input = wheel->target + boost * (wheel->target - wheel->model);
        if (!powered) wheel->model_input = wheel->error = wheel->behind_um = 0;
        inputs[i] = wheel->model_input + wheel->error + wheel->behind_um * FINE / INTEGRAL_MS;
    }
    int32_t share = share_within(inputs, config);
    for (uint8_t i = 0; i < config->wheels; i++) {
        drive->wheels[i].model_input = drive->wheels[i].model_input * share / UNIT;
        powers[i] = (int16_t)(inputs[i] * share / UNIT * RS_FULL_POWER / top_speed(config));
    }
}

int32_t rs_drive_sideways_gain(const rs_config *config) {
    const rs_direction *rolls = rolling_directions(config);
    const int32_t step = UNIT * UNIT / GAIN_UNIT;
    int32_t sum = step / 2;
    for (uint8_t i = 0; i < config->wheels; i++) sum += (int32_t)rolls[i].y * rolls[i].y;
    return sum / step;
}

int32_t rs_drive_moved_left(const rs_drive *drive, const rs_config *config) {
    const rs_direction *rolls = rolling_directions(config);
    int32_t sum = 0;
    for (uint8_t i = 0; i < config->wheels; i++) {
        sum += drive->wheels[i].moved_um * rolls[i].y / UNIT;
    }
    return sum * GAIN_UNIT / rs_drive_sideways_gain(config);
}

int32_t rs_drive_turned(const rs_drive *drive, const rs_config *config) {
    int32_t sum = 0;
    for (uint8_t i = 0; i < config->wheels; i++) sum += drive->wheels[i].moved_um;
    return sum / config->wheels;
}
