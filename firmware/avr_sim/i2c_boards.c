#include "i2c_boards.h"

#include <string.h>

#include <simavr/avr_twi.h>

enum { MOTOR_BOARD = 4, ENCODER_BOARD = 5 };
enum { STOP_ALL = 0x01, COAST = 0x10, BRAKE = 0x12, FORWARD = 0x1C, BACKWARD = 0x1E };
enum { TWCR_AT = 0xBC, TWINT = 0x80, TWEN = 0x04 };

i2c_boards boards;

static avr_irq_t *to_master;
static avr_io_write_t write_control;
static uint8_t selected, position, command;
static bool jammed;

static void on_motor_byte(uint8_t byte) {
    bool is_power = position++ > 0;
    if (!is_power) command = byte;
    uint8_t socket = command >> 5, mode = command & 0x1F;
    if (command == STOP_ALL) memset(boards.powers, 0, sizeof boards.powers);
    if (socket >= SOCKETS) return;
    if (mode == COAST || mode == BRAKE) boards.powers[socket] = 0;
    if (is_power && mode == FORWARD) boards.powers[socket] = byte;
    if (is_power && mode == BACKWARD) boards.powers[socket] = -byte;
}

static uint8_t take_count(void) {
    if (position >= SOCKETS) return 0xFF;
    uint8_t count = boards.counts[position];
    boards.counts[position++] = 0;
    return count;
}

static bool present(uint8_t address) {
    if (address == MOTOR_BOARD) return !(boards.faults & NO_MOTOR_BOARD);
    return address == ENCODER_BOARD && !(boards.faults & NO_ENCODER_BOARD);
}

static void on_bus(avr_irq_t *irq, uint32_t value, void *unused) {
    avr_twi_msg_t message = ((avr_twi_msg_irq_t){.u.v = value}).u.twi;
    if (message.msg & TWI_COND_STOP) selected = 0;
    if (message.msg & TWI_COND_START) {
        selected = present(message.addr >> 1) ? message.addr >> 1 : 0;
        position = 0;
        jammed = selected == ENCODER_BOARD && boards.faults & ENCODER_BOARD_JAMS;
        if (selected) avr_raise_irq(to_master, avr_twi_irq_msg(TWI_COND_ACK, message.addr, 1));
    } else if (selected == MOTOR_BOARD && message.msg & TWI_COND_WRITE) {
        on_motor_byte(message.data);
        avr_raise_irq(to_master, avr_twi_irq_msg(TWI_COND_ACK, message.addr, 1));
    } else if (selected == ENCODER_BOARD && message.msg & TWI_COND_READ) {
        avr_raise_irq(to_master, avr_twi_irq_msg(TWI_COND_READ, message.addr, take_count()));
    }
}

/* While a line is held low, whatever the master starts never finishes. */
static void on_control(avr_t *avr, avr_io_addr_t at, uint8_t value, void *twi) {
    if (!(value & TWEN)) jammed = false;
    if (value & TWINT && (jammed || boards.faults & BUS_STUCK)) avr->data[at] = value & ~TWINT;
    else write_control(avr, at, value, twi);
}

void boards_attach(avr_t *avr) {
    to_master = avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_INPUT);
    avr_irq_t *from_master = avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), TWI_IRQ_OUTPUT);
    avr_irq_register_notify(from_master, on_bus, NULL);
    write_control = avr->io[AVR_DATA_TO_IO(TWCR_AT)].w.c;
    avr->io[AVR_DATA_TO_IO(TWCR_AT)].w.c = on_control;
}
