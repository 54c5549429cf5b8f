/* nRF52840: time is kept by RTC2, which no bootloader uses. */
#ifndef CHIP_H
#define CHIP_H

#define HAL_TICKS_PER_S 32768U
#define HAL_TICK_MASK 0x00FFFFFFU
#define HAL_WAKE_IRQ 36U
#define HAL_PIN_IRQ 6U
#define HAL_IRQ_COUNT 48U
#define HAL_I2C_MAX_READ 224U
#define HAL_ERASE_MS 90U

#endif
