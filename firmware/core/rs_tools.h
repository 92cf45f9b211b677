/* The kicker and the grabbers. They run on timers of their own, so the wheels never wait. */
#ifndef RS_TOOLS_H
#define RS_TOOLS_H

#include <stdbool.h>

#include "rs_config.h"

typedef enum { RS_GRABBERS_UNKNOWN, RS_GRABBERS_OPEN, RS_GRABBERS_CLOSED } rs_grabbers;

typedef struct {
    uint8_t heading_for;   /* rs_grabbers: where they are, or are going */
    uint8_t wanted;        /* rs_grabbers: where they go once no kick is under way */
    int16_t grabber_power; /* positive closes */
    uint16_t grabber_ms;   /* how much longer that power is applied */
    uint16_t clear_in_ms;  /* how long it would take to open them from here */
    uint16_t kick_delay_ms, kick_ms, kicker_rest_ms;
} rs_tools;

void rs_tools_init(rs_tools *tools, const rs_config *config);

/* How long the grabbers are driven to be sure that they reach their stop. */
uint16_t rs_tools_stroke_ms(const rs_config *config);
/* Drives the grabbers whatever their state. */
void rs_tools_drive_grabbers(rs_tools *tools, int16_t power, uint16_t ms);
/* Asks for a state. Asking again changes nothing, so the motor is not held against its stop. */
void rs_tools_grab(rs_tools *tools, rs_grabbers wanted);

/* Opens the grabbers and kicks. False, with nothing done, until the last kick has recoiled. */
bool rs_tools_kick(rs_tools *tools, const rs_config *config, uint16_t ms);

void rs_tools_sense(rs_tools *tools, const rs_config *config, uint16_t ms);
void rs_tools_act(rs_tools *tools, const rs_config *config, int16_t *kicker, int16_t *grabber);

#endif
