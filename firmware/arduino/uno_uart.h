/* The radio's serial line, buffered both ways by interrupts. */
#ifndef UNO_UART_H
#define UNO_UART_H

#include <stdbool.h>
#include <stdint.h>

void uart_init(void);
uint8_t uart_waiting(void);
/* Only if a byte is waiting. */
uint8_t uart_read(void);
bool uart_has_room(void);
/* Only if there is room. */
void uart_write(uint8_t byte);

#endif
