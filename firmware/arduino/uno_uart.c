#include "uno_uart.h"

#include <avr/interrupt.h>

#include "uno_settings.h"

#define INBOX_SIZE 256 /* two turns at 115200 baud, and the indices wrap by themselves */
#define OUTBOX_SIZE 64
#define LISTENING (_BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0))

static volatile uint8_t inbox[INBOX_SIZE], received, taken;
static volatile uint8_t outbox[OUTBOX_SIZE], written, sent;

ISR(USART_RX_vect) {
    uint8_t byte = UDR0;
    if (uart_waiting() < INBOX_SIZE - 1) inbox[received++] = byte;
}

ISR(USART_UDRE_vect) {
    if (sent != written) UDR0 = outbox[sent++ % OUTBOX_SIZE];
    if (sent == written) UCSR0B = LISTENING;
}

void uart_init(void) {
    UCSR0A = _BV(U2X0);
    UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
    UBRR0 = UNO_BAUD_DIVISOR - 1;
    UCSR0B = LISTENING;
}

uint8_t uart_waiting(void) { return received - taken; }

uint8_t uart_read(void) {
    uint8_t byte = inbox[taken];
    taken++;
    return byte;
}

bool uart_has_room(void) { return (uint8_t)(written - sent) < OUTBOX_SIZE; }

void uart_write(uint8_t byte) {
    outbox[written % OUTBOX_SIZE] = byte;
    written++;
    UCSR0B = LISTENING | _BV(UDRIE0);
}
