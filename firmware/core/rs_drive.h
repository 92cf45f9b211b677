/* From a body velocity to wheel powers, with the loop closed on each wheel's speed.
 *
 * Each wheel has a model of an ideal motor. Feed-forward steers the model, and a PI term holds the
 * real wheel to it. When a wheel runs out of power, every power and every model is scaled alike,
 * so the robot keeps its direction and the integrals do not wind up.
 */
#ifndef RS_DRIVE_H
#define RS_DRIVE_H

#include "rs_config.h"

/* Speeds are at the rim, in sixteenths of a mm/s. */
typedef struct {
    int32_t target;
    int32_t model;
    int32_t model_input;
    int32_t error; /* the model's speed less the wheel's, smoothed */
    int32_t behind_um;
    int32_t moved_um; /* in the last interval */
} rs_wheel;

typedef struct {
    rs_wheel wheels[RS_MAX_WHEELS];
    uint16_t interval_ms;
    uint16_t braking_ms; /* how much longer a stop may use power */
} rs_drive;

/* mm/s forward and to the left, and mrad/s counter-clockwise. All zero is a powered stop. */
void rs_drive_move(rs_drive *drive, const rs_config *config, int16_t x, int16_t y, int16_t spin);
/* Cuts the power at once. */
void rs_drive_coast(rs_drive *drive);

/* Time has passed. With no `ticks` the wheels are taken to follow their models. */
void rs_drive_sense(rs_drive *drive, const rs_config *config, uint16_t ms, const int16_t *ticks);
void rs_drive_act(rs_drive *drive, const rs_config *config, int16_t *powers);

/* The sum of the squares of the wheels' sideways parts, in 256ths. 0 if it cannot move sideways. */
int32_t rs_drive_sideways_gain(const rs_config *config);

/* Odometry over the last interval, in micrometres: leftward during a sideways move, which needs a
 * sideways gain, and counter-clockwise at the rim during a spin. */
int32_t rs_drive_moved_left(const rs_drive *drive, const rs_config *config);
int32_t rs_drive_turned(const rs_drive *drive, const rs_config *config);

#endif
