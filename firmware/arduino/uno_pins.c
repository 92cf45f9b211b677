#include "uno_pins.h"

#include <avr/io.h>

#include "uno_settings.h"

#define RADIO_ENABLE _BV(PB0) /* pin 8 */

void pins_init(void) {
    DDRB |= RADIO_ENABLE;
    PORTB |= RADIO_ENABLE;
#ifdef UNO_BALL_BIT
    UNO_BALL_PULL_UPS |= _BV(UNO_BALL_BIT);
#endif
#ifdef UNO_BATTERY_CHANNEL
    ADMUX = _BV(REFS0) | UNO_BATTERY_CHANNEL;
    ADCSRA = _BV(ADEN) | _BV(ADSC) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0);
#endif
}

void pins_sense(rs_sensors *sensors) {
    (void)sensors; /* a robot may have neither */
#ifdef UNO_BALL_BIT
    sensors->has_ball_sensor = true;
    sensors->ball = (UNO_BALL_INPUTS >> UNO_BALL_BIT & 1) == UNO_BALL_LEVEL;
#endif
#ifdef UNO_BATTERY_CHANNEL
    /* The conversion that the last turn started. */
    sensors->battery_mv = (uint16_t)((uint32_t)ADC * UNO_BATTERY_FULL_SCALE_MV >> 10);
    ADCSRA |= _BV(ADSC);
#endif
}
