/* Integer helpers that give the same result whether int has 16 bits or 32. */
#ifndef RS_MATH_H
#define RS_MATH_H

#include <stdint.h>

static inline int32_t rs_abs(int32_t value) { return value < 0 ? -value : value; }

static inline int32_t rs_clamp(int32_t value, int32_t low, int32_t high) {
    return value < low ? low : value > high ? high : value;
}

/* What is left of a timer. It stays at zero. */
static inline uint16_t rs_count_down(uint16_t left, uint16_t elapsed) {
    return left > elapsed ? (uint16_t)(left - elapsed) : 0;
}

static inline uint16_t rs_get_u16(const uint8_t *bytes) {
    return (uint16_t)(bytes[0] | (uint16_t)bytes[1] << 8);
}

static inline uint32_t rs_get_u32(const uint8_t *bytes) {
    return rs_get_u16(bytes) | (uint32_t)rs_get_u16(bytes + 2) << 16;
}

static inline int16_t rs_signed(uint16_t bits) {
    return (int16_t)(bits < 0x8000u ? (int32_t)bits : (int32_t)bits - 0x10000L);
}

static inline void rs_put_u16(uint8_t *bytes, uint16_t value) {
    bytes[0] = (uint8_t)value;
    bytes[1] = (uint8_t)(value >> 8);
}

static inline void rs_put_u32(uint8_t *bytes, uint32_t value) {
    rs_put_u16(bytes, (uint16_t)value);
    rs_put_u16(bytes + 2, (uint16_t)(value >> 16));
}

#endif
