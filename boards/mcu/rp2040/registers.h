/* Every RP2040 register that the drivers use. */
#ifndef REGISTERS_H
#define REGISTERS_H

#include "cortex_m.h"
#include "config.h"

#define CRYSTAL_MHZ 12U

#define SSI_CTRLR0 REG(0x18000000U)
#define SSI_CTRLR0_TMOD_EEPROM_READ (3U << 8)
#define SSI_CTRLR0_DFS_32_BITS (31U << 16)
#define SSI_CTRLR1 REG(0x18000004U)
#define SSI_SSIENR REG(0x18000008U)
#define SSI_BAUDR REG(0x18000014U)
#define SSI_SPI_CTRLR0 REG(0x180000F4U)
#define SSI_SPI_CTRLR0_ADDR_L_24_BITS (6U << 2)
#define SSI_SPI_CTRLR0_INST_L_8_BITS (2U << 8)
#define SSI_SPI_CTRLR0_XIP_CMD_READ (0x03U << 24)

#define CLK_REF_CTRL REG(0x40008030U)
#define CLK_REF_CTRL_SRC_XOSC 2U
#define CLK_REF_DIV REG(0x40008034U)
#define CLK_REF_SELECTED REG(0x40008038U)
#define CLK_SYS_CTRL_CLEAR REG(0x4000B03CU)
#define CLK_SYS_CTRL_SRC_AUX 1U
#define CLK_SYS_DIV REG(0x40008040U)
#define CLK_SYS_SELECTED REG(0x40008044U)
#define CLK_SYS_SELECTED_REF 1U
#define CLK_PERI_CTRL REG(0x40008048U)
#define CLK_PERI_CTRL_ENABLE (1U << 11)
#define CLK_DIV_BY_ONE (1U << 8)

#define RESETS_RESET_SET REG(0x4000E000U)
#define RESETS_RESET_CLEAR REG(0x4000F000U)
#define RESETS_RESET_DONE REG(0x4000C008U)
#define RESETS_I2C (1U << (3U + I2C_INDEX))
#define RESETS_IO_BANK0 (1U << 5)
#define RESETS_PADS_BANK0 (1U << 8)
#define RESETS_TIMER (1U << 21)
#define RESETS_UART (1U << (22U + UART_INDEX))

#define PSM_WDSEL REG(0x40010008U)
#define PSM_WDSEL_ALL_BUT_OSCILLATORS 0x0001FFFCU

#define IO_CTRL(pin) REG(0x40014004U + (8U * (pin)))
#define IO_CTRL_UART 2U
#define IO_CTRL_I2C 3U
#define IO_CTRL_SIO 5U
#define IO_INTE(pin) REG(0x40014100U + (4U * ((pin) / 8U)))
#define IO_INTE_LEVEL_LOW(pin) (1U << (4U * ((pin) % 8U)))
#define IO_INTE_LEVEL_HIGH(pin) (2U << (4U * ((pin) % 8U)))

#define PAD(pin) REG(0x4001C004U + (4U * (pin)))
#define PAD_SCHMITT (1U << 1)
#define PAD_PULL_DOWN (1U << 2)
#define PAD_PULL_UP (1U << 3)
#define PAD_DRIVE_4MA (1U << 4)
#define PAD_DRIVE_12MA (3U << 4)
#define PAD_INPUT (1U << 6)

#define XOSC_CTRL REG(0x40024000U)
#define XOSC_CTRL_RANGE_1_15MHZ 0xAA0U
#define XOSC_CTRL_ENABLE (0xFABU << 12)
#define XOSC_STATUS REG(0x40024004U)
#define XOSC_STATUS_STABLE (1U << 31)
#define XOSC_STARTUP REG(0x4002400CU)

/* Each pin reaches one of the two UARTs and one of the two I2C controllers. */
#define UART_INDEX (((CONFIG_UART_TX_PIN + 4U) / 8U) % 2U)
#define UART_REG(offset) REG(0x40034000U + (0x4000U * UART_INDEX) + (offset))
#define UART_DR UART_REG(0x00U)
#define UART_FR UART_REG(0x18U)
#define UART_FR_BUSY (1U << 3)
#define UART_IBRD UART_REG(0x24U)
#define UART_FBRD UART_REG(0x28U)
#define UART_LCR_H UART_REG(0x2CU)
#define UART_LCR_H_FEN (1U << 4)
#define UART_LCR_H_WLEN_8 (3U << 5)
#define UART_CR UART_REG(0x30U)
#define UART_CR_UARTEN (1U << 0)
#define UART_CR_TXE (1U << 8)

#define I2C_INDEX ((CONFIG_SDA_PIN / 2U) % 2U)
#define I2C_REG(offset) REG(0x40044000U + (0x4000U * I2C_INDEX) + (offset))
#define IC_CON I2C_REG(0x00U)
#define IC_CON_MASTER (1U << 0)
#define IC_CON_SPEED_FAST (2U << 1)
#define IC_CON_RESTART_EN (1U << 5)
#define IC_CON_SLAVE_DISABLE (1U << 6)
#define IC_TAR I2C_REG(0x04U)
#define IC_DATA_CMD I2C_REG(0x10U)
#define IC_DATA_CMD_READ (1U << 8)
#define IC_DATA_CMD_STOP (1U << 9)
#define IC_DATA_CMD_RESTART (1U << 10)
#define IC_FS_SCL_HCNT I2C_REG(0x1CU)
#define IC_FS_SCL_LCNT I2C_REG(0x20U)
#define IC_RAW_INTR_STAT I2C_REG(0x34U)
#define IC_RAW_INTR_STAT_TX_ABRT (1U << 6)
#define IC_RAW_INTR_STAT_STOP_DET (1U << 9)
#define IC_CLR_INTR I2C_REG(0x40U)
#define IC_ENABLE I2C_REG(0x6CU)
#define IC_RXFLR I2C_REG(0x78U)
#define IC_SDA_HOLD I2C_REG(0x7CU)
#define IC_FS_SPKLEN I2C_REG(0xA0U)

#define TIMER_ALARM0 REG(0x40054010U)
#define TIMER_TIMERAWL REG(0x40054028U)
#define TIMER_DBGPAUSE REG(0x4005402CU)
#define TIMER_INTR REG(0x40054034U)
#define TIMER_INTE REG(0x40054038U)
#define TIMER_ALARM0_BIT (1U << 0)

#define WATCHDOG_CTRL REG(0x40058000U)
#define WATCHDOG_CTRL_ENABLE (1U << 30)
#define WATCHDOG_LOAD REG(0x40058004U)
#define WATCHDOG_REASON REG(0x40058008U)
#define WATCHDOG_REASON_TIMER (1U << 0)
#define WATCHDOG_SCRATCH4 REG(0x4005801CU)
#define WATCHDOG_TICK REG(0x4005802CU)
#define WATCHDOG_TICK_ENABLE (1U << 9)

#define SIO_GPIO_IN REG(0xD0000004U)
#define SIO_GPIO_OUT_SET REG(0xD0000014U)
#define SIO_GPIO_OUT_CLR REG(0xD0000018U)
#define SIO_GPIO_OE_SET REG(0xD0000024U)
#define SIO_GPIO_OE_CLR REG(0xD0000028U)

/* Resets the blocks, whatever state they were left in, and waits until they can be used. */
static inline void restart_blocks(uint32_t blocks) {
    RESETS_RESET_SET = blocks;
    RESETS_RESET_CLEAR = blocks;
    while ((RESETS_RESET_DONE & blocks) != blocks) {
    }
}

#endif
