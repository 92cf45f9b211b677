#include "rs_radio.h"

#include <string.h>

#define HEADER_SIZE 2
#define CHECKSUM_SIZE 2
#define NOT_BASE64 0xFF

static uint8_t value_of(uint8_t digit) {
    if (digit >= 'A' && digit <= 'Z') return (uint8_t)(digit - 'A');
    if (digit >= 'a' && digit <= 'z') return (uint8_t)(digit - 'a' + 26);
    if (digit >= '0' && digit <= '9') return (uint8_t)(digit - '0' + 52);
    return digit == '+' ? 62 : digit == '/' ? 63 : NOT_BASE64;
}

static uint8_t digit_of(uint8_t value) {
    if (value < 26) return (uint8_t)('A' + value);
    if (value < 52) return (uint8_t)('a' + value - 26);
    if (value < 62) return (uint8_t)('0' + value - 52);
    return value == 62 ? '+' : '/';
}

/* False if `text` is not all base64. */
static bool checksum_of(const uint8_t *text, uint8_t length, uint8_t *checksum) {
    uint8_t sums[CHECKSUM_SIZE] = {0, 0};
    for (uint8_t i = 0; i < length; i++) {
        uint8_t value = value_of(text[i]);
        if (value == NOT_BASE64) return false;
        sums[i % 2] ^= value;
    }
    checksum[0] = digit_of(sums[0]);
    checksum[1] = digit_of(sums[1]);
    return true;
}

/* `length` counts the header and the payload's digits, which the checksum follows. */
static bool parse(const uint8_t *line, uint8_t length, rs_packet *packet) {
    if ((length - HEADER_SIZE) % 4 == 1) return false; /* no bytes encode to that many digits */
    if (!checksum_of(line, length, packet->checksum)) return false;
    if (memcmp(packet->checksum, line + length, CHECKSUM_SIZE) != 0) return false;

    uint16_t bits = 0;
    uint8_t held = 0;
    packet->source = line[1];
    packet->length = 0;
    for (uint8_t i = HEADER_SIZE; i < length; i++) {
        bits = (uint16_t)(bits << 6 | value_of(line[i]));
        held += 6;
        if (held >= 8) {
            held -= 8;
            packet->payload[packet->length++] = (uint8_t)(bits >> held);
        }
    }
    return true;
}

bool rs_radio_receive(rs_radio *radio, uint8_t byte, rs_packet *packet) {
    uint8_t length = radio->line_length;
    if (byte != '\n') {
        if (length < RS_LINE_SIZE) radio->line[radio->line_length++] = byte;
        return false;
    }
    radio->line_length = 0;
    if (length <= HEADER_SIZE + CHECKSUM_SIZE || length == RS_LINE_SIZE) return false;
    if (radio->line[0] != radio->address || radio->line[length - 1] != '\r') return false;
    return parse(radio->line, (uint8_t)(length - 1 - CHECKSUM_SIZE), packet);
}

static void put(rs_radio *radio, uint8_t byte) {
    radio->outbox[(radio->outbox_start + radio->outbox_length++) % RS_OUTBOX_SIZE] = byte;
}

static void put_line(rs_radio *radio, const uint8_t *line, uint8_t length) {
    if (radio->outbox_length + length + 2 > RS_OUTBOX_SIZE) return;
    for (uint8_t i = 0; i < length; i++) put(radio, line[i]);
    put(radio, '\r');
    put(radio, '\n');
}

void rs_radio_send(rs_radio *radio, uint8_t target, const uint8_t *payload, uint8_t length) {
    uint8_t line[RS_LINE_SIZE] = {target, radio->address};
    uint8_t used = HEADER_SIZE, held = 0;
    uint16_t bits = 0;
    for (uint8_t i = 0; i < length && i < RS_MAX_PAYLOAD; i++) {
        bits = (uint16_t)(bits << 8 | payload[i]);
        for (held += 8; held >= 6; held -= 6) line[used++] = digit_of((bits >> (held - 6)) & 63);
    }
    if (held) line[used++] = digit_of((bits << (6 - held)) & 63);
    if (checksum_of(line, used, line + used)) put_line(radio, line, used + CHECKSUM_SIZE);
}

void rs_radio_acknowledge(rs_radio *radio, const rs_packet *packet) {
    const uint8_t line[] = {packet->source, '$', packet->checksum[0], packet->checksum[1]};
    put_line(radio, line, sizeof line);
}

void rs_radio_log(rs_radio *radio, uint8_t target, const char *text) {
    uint8_t length = 0;
    while (length < RS_MAX_PAYLOAD && text[length]) length++;
    rs_radio_send(radio, target, (const uint8_t *)text, length);
}

bool rs_radio_transmit(rs_radio *radio, uint8_t *byte) {
    if (!radio->outbox_length) return false;
    *byte = radio->outbox[radio->outbox_start];
    radio->outbox_start = (radio->outbox_start + 1) % RS_OUTBOX_SIZE;
    radio->outbox_length--;
    return true;
}
