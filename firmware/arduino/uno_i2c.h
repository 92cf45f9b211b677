/* An I2C master that works from interrupts. Unlike Wire, it never waits for the bus. */
#ifndef UNO_I2C_H
#define UNO_I2C_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { I2C_DONE, I2C_BUSY, I2C_FAILED } i2c_result;

void i2c_init(void);
/* Each starts a transfer of at least one byte. `bytes` must last until it is over. */
void i2c_write(uint8_t address, volatile uint8_t *bytes, uint8_t length);
void i2c_read(uint8_t address, volatile uint8_t *bytes, uint8_t length);
i2c_result i2c_status(void);
bool i2c_will_interrupt(void);
/* Abandons the transfer, and clocks a slave out of the byte that it is stuck in. Takes 0.1 ms. */
void i2c_recover(void);

#endif
