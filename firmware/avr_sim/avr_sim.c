/* Executes an Uno image in lock-step for robosoccer_sim/avr.py: a request on stdin, a reply on
 * stdout. It is a program of its own because it links libsimavr, which is under the GPL.
 *
 * Usage: avr_sim IMAGE.elf BALL_PORT BALL_BIT BATTERY_CHANNEL BATTERY_PIN_MV
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <simavr/avr_adc.h>
#include <simavr/avr_extint.h>
#include <simavr/avr_ioport.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_elf.h>

#include "i2c_boards.h"

#define CYCLES_A_MS 16000
/* A turn begins this far into a step of 10 ms: after the radio's bytes, in time for the motors. */
#define TURN_AT_MS 5
#define RADIO_SIZE 4096
#define PAINT 0xA5

enum { PORTB_AT = 0x25, TIMSK1_AT = 0x6F, RAM_AT = 0x100 };
enum { RESET = 1, FREEZE = 2, MEASURE_STACK = 4 };

typedef struct {
    uint32_t ms;
    uint16_t length; /* of the received bytes that follow */
    int16_t ticks[SOCKETS];
    uint16_t actions, faults, ball_level;
} request;

typedef struct {
    int16_t powers[SOCKETS];
    uint16_t unused_ram;
    uint16_t length; /* of the transmitted bytes that follow */
} reply;

static avr_t *avr;
static avr_irq_t *uart;
static int64_t cycles_owed;
static uint8_t inbox[RADIO_SIZE], outbox[RADIO_SIZE];
static size_t received, delivered, transmitted;
static bool uart_full;

static bool radio_enabled(void) { return avr->data[PORTB_AT] & 1; }

static void on_transmit(avr_irq_t *irq, uint32_t byte, void *unused) {
    if (radio_enabled() && transmitted < RADIO_SIZE) outbox[transmitted++] = (uint8_t)byte;
}

static void on_flow(avr_irq_t *irq, uint32_t value, void *full) {
    if (value) uart_full = full != NULL;
}

static void never_sleep(avr_t *avr, avr_cycle_count_t cycles) {}

/* A sleeping AVR skips to its next timer, so this one keeps it from skipping past the step. */
static avr_cycle_count_t hold(avr_t *avr, avr_cycle_count_t now, void *unused) { return now + 16; }

static void execute(void) {
    int state = avr_run(avr);
    if (state != cpu_Crashed && state != cpu_Done) return;
    fprintf(stderr, "the firmware crashed at address 0x%x\n", avr->pc);
    exit(1);
}

static void run(uint32_t ms) {
    cycles_owed += (int64_t)ms * CYCLES_A_MS;
    if (cycles_owed > 0) avr_cycle_timer_register(avr, cycles_owed, hold, NULL);
    while (cycles_owed > 0) {
        while (delivered < received && !uart_full) {
            uint8_t byte = inbox[delivered++];
            if (radio_enabled()) avr_raise_irq(uart + UART_IRQ_INPUT, byte);
        }
        avr_cycle_count_t before = avr->cycle;
        execute();
        if (avr->cycle > before) cycles_owed -= avr->cycle - before; /* a reset may zero it */
    }
    avr_cycle_timer_cancel(avr, hold, NULL);
}

/* The ticks come evenly, or a step that is longer than a turn would leave some turns with none. */
static void run_counting(int64_t ms, const int16_t *ticks) {
    for (int64_t done = 0; done < ms; done++) {
        for (int i = 0; i < SOCKETS; i++) {
            boards.counts[i] += ticks[i] * (done + 1) / ms - ticks[i] * done / ms;
        }
        run(1);
    }
}

static void reset(void) {
    uint32_t no_console = 0;
    avr_reset(avr);
    /* Or simavr polls D2 and D3 at every cycle while they are low, as with a ball in the mouth. */
    for (uint8_t pin = 0; pin < 2; pin++) avr_extint_set_strict_lvl_trig(avr, pin, 0);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_console);
    memset(avr->data + RAM_AT, PAINT, avr->ramend + 1 - RAM_AT);
    received = delivered = 0;
    uart_full = false;
    for (int i = 0; i < 100 * CYCLES_A_MS && !avr->data[TIMSK1_AT]; i++) execute();
    cycles_owed = (10 - TURN_AT_MS) * CYCLES_A_MS;
    run(0);
}

/* The longest stretch that neither the variables nor the stack have touched. */
static uint16_t unused_ram(void) {
    uint16_t longest = 0, stretch = 0;
    for (int at = RAM_AT; at <= avr->ramend; at++) {
        stretch = avr->data[at] == PAINT ? stretch + 1 : 0;
        if (stretch > longest) longest = stretch;
    }
    return longest;
}

static void load(const char *path) {
    static elf_firmware_t image;
    avr = avr_make_mcu_by_name("atmega328p");
    if (!avr || elf_read_firmware(path, &image)) exit(1);
    avr_init(avr);
    avr_load_firmware(avr, &image);
    avr->frequency = CYCLES_A_MS * 1000;
    avr->vcc = avr->avcc = 5000;
    avr->sleep = never_sleep;
    uart = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), 0);
    avr_irq_register_notify(uart + UART_IRQ_OUTPUT, on_transmit, NULL);
    avr_irq_register_notify(uart + UART_IRQ_OUT_XON, on_flow, NULL);
    avr_irq_register_notify(uart + UART_IRQ_OUT_XOFF, on_flow, &uart_full);
    boards_attach(avr);
}

/* What does not fit is lost, as it is in a radio. */
static void receive(uint16_t length) {
    memmove(inbox, inbox + delivered, received -= delivered);
    delivered = 0;
    while (length--) {
        int byte = getchar();
        if (received < RADIO_SIZE) inbox[received++] = (uint8_t)byte;
    }
}

int main(int count, char **arguments) {
    if (count != 6) return 2;
    FILE *replies = fdopen(dup(STDOUT_FILENO), "w");
    if (!freopen("/dev/null", "w", stdout)) return 1; /* where libsimavr chatters */
    load(arguments[1]);
    avr_ioport_external_t ball = {.name = *arguments[2], .mask = 1 << atoi(arguments[3])};
    avr_irq_t *ball_pin = avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(ball.name), atoi(arguments[3]));
    avr_irq_t *battery_pin = avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, atoi(arguments[4]));
    avr_irq_set_flags(ball_pin, avr_irq_get_flags(ball_pin) & ~IRQ_FLAG_FILTERED);
    avr_raise_irq(battery_pin, atoi(arguments[5]));

    request asked;
    while (fread(&asked, sizeof asked, 1, stdin)) {
        boards.faults = asked.faults;
        if (asked.actions & RESET) reset();
        if (asked.actions & FREEZE) avr->data[TIMSK1_AT] = 0;
        receive(asked.length);
        ball.value = asked.ball_level ? ball.mask : 0; /* stronger than the pull-up */
        avr_ioctl(avr, AVR_IOCTL_IOPORT_SET_EXTERNAL(ball.name), &ball);
        avr_raise_irq(ball_pin, asked.ball_level);
        run_counting(asked.ms, asked.ticks);

        reply answer = {.length = (uint16_t)transmitted};
        if (asked.actions & MEASURE_STACK) answer.unused_ram = unused_ram();
        memcpy(answer.powers, boards.powers, sizeof answer.powers);
        fwrite(&answer, sizeof answer, 1, replies);
        fwrite(outbox, 1, transmitted, replies);
        fflush(replies);
        transmitted = 0;
    }
    return 0;
}
