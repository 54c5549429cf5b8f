/* RP2040: everything runs straight from the 12 MHz crystal, and time is kept by TIMER. */
#ifndef CHIP_H
#define CHIP_H

#define HAL_TICKS_PER_S 1000000U
#define HAL_TICK_MASK 0xFFFFFFFFU
#define HAL_WAKE_IRQ 0U
#define HAL_PIN_IRQ 13U
#define HAL_IRQ_COUNT 32U
#define HAL_I2C_MAX_READ 14U
#define HAL_ERASE_MS 400U /* the slowest that is allowed; 50 ms is usual */

#endif
