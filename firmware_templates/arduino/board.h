/* What differs between Arduino boards: the serial port, the LED and the watchdog. */
#include <Arduino.h>

/* On Adafruit's and Seeed's nRF52 cores, Serial does not link without this. */
#if defined(ARDUINO_NRF52_ADAFRUIT)
#include <Adafruit_TinyUSB.h>
#endif

/* A low pin lights the LEDs of a XIAO nRF52840, although its core's LED_STATE_ON says otherwise. */
#if defined(ARDUINO_Seeed_XIAO_nRF52840) || defined(ARDUINO_SEEED_XIAO_NRF52840) ||                \
    (defined(PIN_LSM6DS3TR_C_POWER) && defined(NRF_P1))
const bool LED_ACTIVE_LOW = true;
#else
const bool LED_ACTIVE_LOW = false;
#endif

/* Lights the LED, or drives any other pin high. */
inline void switchPin(uint8_t pin, bool on) {
    const bool inverted = LED_ACTIVE_LOW && (pin == LED_BUILTIN);
    digitalWrite(pin, (on != inverted) ? HIGH : LOW);
}

/* On some cores Wire waits for ever on a stuck bus. A reset then frees the cue's pin. */
const uint32_t WATCHDOG_MS = 2000;

#if defined(NRF_WDT)
inline void startWatchdog() {
    NRF_WDT->CONFIG = 1; /* It counts while the core sleeps too. */
    NRF_WDT->CRV = WATCHDOG_MS * 32768 / 1000;
    NRF_WDT->RREN = 1;
    NRF_WDT->TASKS_START = 1;
}

inline void feedWatchdog() {
    NRF_WDT->RR[0] = WDT_RR_RR_Reload;
}
#elif defined(ARDUINO_ARCH_MBED)
#include <mbed.h>

inline void startWatchdog() {
    mbed::Watchdog::get_instance().start(WATCHDOG_MS);
}

inline void feedWatchdog() {
    mbed::Watchdog::get_instance().kick();
}
#else
/* On AVR, sensor.h gives Wire a time limit instead. On any other core, add its watchdog here. */
inline void startWatchdog() {
}

inline void feedWatchdog() {
}
#endif
