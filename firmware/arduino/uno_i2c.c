#include "uno_i2c.h"

#include <avr/interrupt.h>
#include <util/delay.h>
#include <util/twi.h>

#define BUS_HZ 100000UL
#define HALF_BIT_US 5
#define SDA_PIN _BV(PC4)
#define SCL_PIN _BV(PC5)
#define CARRY_ON (_BV(TWINT) | _BV(TWEN) | _BV(TWIE))

static volatile uint8_t *volatile next;
static volatile uint8_t header, left, result;

static void finish(i2c_result how) {
    TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
    result = how;
}

static void ask_for_byte(void) { TWCR = left > 1 ? CARRY_ON | _BV(TWEA) : CARRY_ON; }

ISR(TWI_vect) {
    switch (TW_STATUS) {
    case TW_START:
    case TW_REP_START:
        TWDR = header;
        TWCR = CARRY_ON;
        break;
    case TW_MT_SLA_ACK:
    case TW_MT_DATA_ACK:
        if (left) {
            left--;
            TWDR = *next++;
            TWCR = CARRY_ON;
        } else {
            finish(I2C_DONE);
        }
        break;
    case TW_MR_SLA_ACK:
        ask_for_byte();
        break;
    case TW_MR_DATA_ACK:
    case TW_MR_DATA_NACK:
        *next++ = TWDR;
        if (--left) ask_for_byte();
        else finish(I2C_DONE);
        break;
    default:
        finish(I2C_FAILED);
    }
}

static void start(uint8_t first_byte, volatile uint8_t *bytes, uint8_t length) {
    header = first_byte;
    next = bytes;
    left = length;
    result = I2C_BUSY;
    TWCR = CARRY_ON | _BV(TWSTA);
}

void i2c_init(void) {
    PORTC |= SDA_PIN | SCL_PIN;
    TWBR = (F_CPU / BUS_HZ - 16) / 2;
    TWCR = _BV(TWEN);
}

void i2c_write(uint8_t address, volatile uint8_t *bytes, uint8_t length) {
    start(address << 1 | TW_WRITE, bytes, length);
}

void i2c_read(uint8_t address, volatile uint8_t *bytes, uint8_t length) {
    start(address << 1 | TW_READ, bytes, length);
}

i2c_result i2c_status(void) {
    i2c_result status = result; /* first, so that the stop which follows it is seen */
    return TWCR & _BV(TWSTO) ? I2C_BUSY : status;
}

bool i2c_will_interrupt(void) { return result == I2C_BUSY; }

static void pulse_low(uint8_t pin) {
    PORTC &= ~pin;
    DDRC |= pin;
    _delay_us(HALF_BIT_US);
    DDRC &= ~pin;
    PORTC |= pin;
    _delay_us(HALF_BIT_US);
}

void i2c_recover(void) {
    TWCR = 0;
    result = I2C_FAILED;
    for (uint8_t bit = 0; bit < 9; bit++) pulse_low(SCL_PIN);
    pulse_low(SDA_PIN); /* a start and a stop */
    i2c_init();
}
