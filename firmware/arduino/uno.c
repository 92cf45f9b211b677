#include "uno.h"

#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <util/atomic.h>

#include "rs_math.h"
#include "uno_boards.h"
#include "uno_i2c.h"
#include "uno_pins.h"
#include "uno_protocol.h"
#include "uno_uart.h"

#define TURN_MS 10
#define TIMER_PRESCALER 64
#define COMPLAINT_INTERVAL_MS 2000
#define BOOT_COUNTER ((uint32_t *)0) /* in EEPROM */

static enum { RESTING, READING, WRITING } phase;
static volatile uint8_t turns_due;
static uint16_t unsensed_ms, quiet_ms;

ISR(TIMER1_COMPA_vect) { turns_due++; }

static void start_clock(void) {
    TCCR1A = 0;
    TCCR1B = _BV(WGM12) | _BV(CS11) | _BV(CS10);
    OCR1A = F_CPU / TIMER_PRESCALER / 1000 * TURN_MS - 1;
    TCNT1 = 0;
    TIMSK1 = _BV(OCIE1A);
}

static uint16_t take_elapsed_ms(void) {
    uint8_t turns;
    ATOMIC_BLOCK(ATOMIC_FORCEON) {
        turns = turns_due;
        turns_due = 0;
    }
    return turns * TURN_MS;
}

/* A lasting fault must not fill the radio that all robots share. */
static void complain(const char *text) {
    if (quiet_ms) return;
    quiet_ms = COMPLAINT_INTERVAL_MS;
    protocol_complain(text);
}

static void think(bool encoders_answered) {
    rs_sensors sensors = {0};
    rs_motors motors;
    uint8_t byte;
    boards_sense(encoders_answered, &sensors);
    pins_sense(&sensors);
    protocol_sense(unsensed_ms, &sensors);
    unsensed_ms = 0;
    for (uint8_t count = uart_waiting(); count; count--) protocol_receive(uart_read());
    protocol_act(&motors);
    while (uart_has_room() && protocol_transmit(&byte)) uart_write(byte);
    boards_want(&motors);
    phase = boards_write_next() ? WRITING : RESTING;
    wdt_reset();
}

static void begin_turn(uint16_t ms) {
    unsensed_ms += ms;
    quiet_ms = rs_count_down(quiet_ms, ms);
    if (i2c_status() == I2C_BUSY) {
        complain("I2C bus stuck");
        i2c_recover();
        boards_forget();
        /* The motors get their turn even if the encoder board jams the bus every time. */
        if (phase == READING) {
            think(false);
            return;
        }
    }
    boards_read_encoders();
    phase = READING;
}

static void end_transfer(bool answered) {
    if (phase == READING) {
        if (!answered) complain("no encoder board");
        think(answered);
    } else if (answered) {
        if (!boards_write_next()) phase = RESTING;
    } else {
        complain("no motor board");
        boards_forget();
        phase = RESTING;
    }
}

static void sleep_if_idle(void) {
    cli();
    if (!turns_due && (phase == RESTING || i2c_will_interrupt())) {
        sei(); /* takes effect after the next instruction, so no interrupt is slept through */
        sleep_cpu();
    }
    sei();
}

void uno_setup(void) {
    MCUSR = 0;
    wdt_enable(WDTO_60MS);
    i2c_init();
    sei();
    boards_stop_all(); /* the motor board keeps its powers through our reset */

    uint32_t boot = eeprom_read_dword(BOOT_COUNTER) + 1;
    eeprom_update_dword(BOOT_COUNTER, boot);
    protocol_init(boot);
    pins_init();
    uart_init();
    start_clock();
    set_sleep_mode(SLEEP_MODE_IDLE);
    sleep_enable();
}

void uno_loop(void) {
    i2c_result status = i2c_status();
    if (phase != RESTING && status != I2C_BUSY) end_transfer(status == I2C_DONE);
    else if (turns_due) begin_turn(take_elapsed_ms());
    sleep_if_idle();
}
