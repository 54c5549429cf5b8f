/* Stands in for Seeed's core on a XIAO nRF52840 Sense, with the traps that its sources show. */
#pragma once
#include <stdint.h>

#define PIN_LSM6DS3TR_C_POWER 15
#define LED_BUILTIN 11
#define LED_STATE_ON 1 /* As in the core, where it is wrong. */
enum { LOW, HIGH, OUTPUT };

class __FlashStringHelper;
#define F(text) reinterpret_cast<const __FlashStringHelper *>(text)

void pinMode(uint32_t pin, uint32_t mode);
void digitalWrite(uint32_t pin, uint32_t level);
void delay(uint32_t ms);
uint32_t micros();

/* Declared by the core, and defined only in the TinyUSB library. */
struct UsbSerial {
    void begin(uint32_t baud);
    void print(const __FlashStringHelper *text);
    void print(unsigned number);
    void println(const __FlashStringHelper *text);
};
extern UsbSerial Serial;

struct Gpio {
    uint32_t OUTSET, OUTCLR, PIN_CNF[32];
};
struct Watchdog {
    uint32_t TASKS_START, CRV, RREN, CONFIG, RR[8];
};
extern Gpio port1;
extern Watchdog watchdog;
#define NRF_P1 (&port1)
#define NRF_WDT (&watchdog)
#define WDT_RR_RR_Reload 0x6E524635UL
#define GPIO_PIN_CNF_DIR_Pos 0UL
#define GPIO_PIN_CNF_DIR_Output 1UL
#define GPIO_PIN_CNF_DRIVE_Pos 8UL
#define GPIO_PIN_CNF_DRIVE_H0H1 3UL
