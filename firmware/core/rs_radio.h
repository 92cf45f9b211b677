/* Packets on the radio: <target><source><base64 payload><checksum>CRLF. */
#ifndef RS_RADIO_H
#define RS_RADIO_H

#include <stdbool.h>
#include <stdint.h>

#define RS_LINE_SIZE 64
#define RS_MAX_PAYLOAD 43
#define RS_OUTBOX_SIZE 128

#define RS_TO_DEBUG 'd'
#define RS_TO_ERROR 'e'

typedef struct {
    uint8_t source;
    uint8_t checksum[2];
    uint8_t length;
    uint8_t payload[RS_MAX_PAYLOAD];
} rs_packet;

typedef struct {
    uint8_t address;
    uint8_t line_length; /* RS_LINE_SIZE once the line is too long to be a packet */
    uint8_t line[RS_LINE_SIZE];
    uint8_t outbox_start, outbox_length;
    uint8_t outbox[RS_OUTBOX_SIZE];
} rs_radio;

/* True if `byte` ends a well-formed packet for this address, which is then in `packet`. */
bool rs_radio_receive(rs_radio *radio, uint8_t byte, rs_packet *packet);

/* These three drop the whole packet if the outbox has no room for it. */
void rs_radio_send(rs_radio *radio, uint8_t target, const uint8_t *payload, uint8_t length);
void rs_radio_acknowledge(rs_radio *radio, const rs_packet *packet);
/* Text for RS_TO_DEBUG or RS_TO_ERROR, cut to RS_MAX_PAYLOAD bytes. */
void rs_radio_log(rs_radio *radio, uint8_t target, const char *text);

/* Takes the next byte to transmit. False if there is none. */
bool rs_radio_transmit(rs_radio *radio, uint8_t *byte);

#endif
