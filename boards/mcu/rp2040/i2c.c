#include "hal.h"
#include "registers.h"

/* The longest transfer takes under 1 ms. */
#define TIMEOUT_TICKS (HAL_TICKS_PER_S / 200U)

/* 250 kHz. The controller adds 8 cycles to the high count and one to the low count. */
#define SCL_HIGH_COUNT 12U
#define SCL_LOW_COUNT 27U
#define SDA_HOLD_COUNT 4U /* over 300 ns */
#define BYTE_US 36U
#define ADDRESS_BYTES 2U

void hal_i2c_start(void) {
    restart_blocks(RESETS_I2C);
    IC_ENABLE = 0U;
    IC_CON = IC_CON_MASTER | IC_CON_SPEED_FAST | IC_CON_RESTART_EN | IC_CON_SLAVE_DISABLE;
    IC_FS_SCL_HCNT = SCL_HIGH_COUNT;
    IC_FS_SCL_LCNT = SCL_LOW_COUNT;
    IC_FS_SPKLEN = 1U;
    IC_SDA_HOLD = SDA_HOLD_COUNT;
    IC_TAR = CONFIG_IMU_ADDRESS;

    hal_pin_set(CONFIG_SDA_PIN, PIN_PULLED_UP);
    hal_pin_set(CONFIG_SCL_PIN, PIN_PULLED_UP);
    IO_CTRL(CONFIG_SDA_PIN) = IO_CTRL_I2C;
    IO_CTRL(CONFIG_SCL_PIN) = IO_CTRL_I2C;
    IC_ENABLE = 1U;
}

void hal_i2c_stop(void) {
    RESETS_RESET_SET = RESETS_I2C;
}

/* A whole transfer fits in the 16-entry queues, so they need no watching while it runs. */
bool hal_i2c_transfer(const uint8_t *out, uint32_t out_count, uint8_t *in, uint32_t in_count) {
    const uint32_t total = out_count + in_count;
    (void)IC_CLR_INTR;
    for (uint32_t i = 0U; i < total; i++) {
        uint32_t command = (i < out_count) ? out[i] : IC_DATA_CMD_READ;
        command |= (i == out_count) ? IC_DATA_CMD_RESTART : 0U;
        command |= ((i + 1U) == total) ? IC_DATA_CMD_STOP : 0U;
        IC_DATA_CMD = command;
    }
    hal_sleep(BYTE_US * (ADDRESS_BYTES + total));

    const uint32_t start = hal_ticks();
    uint32_t events = 0U;
    while ((events == 0U) && (hal_ticks_since(start) <= TIMEOUT_TICKS)) {
        events = IC_RAW_INTR_STAT & (IC_RAW_INTR_STAT_STOP_DET | IC_RAW_INTR_STAT_TX_ABRT);
    }
    if ((events != IC_RAW_INTR_STAT_STOP_DET) || (IC_RXFLR != in_count)) {
        return false;
    }
    for (uint32_t i = 0U; i < in_count; i++) {
        in[i] = (uint8_t)IC_DATA_CMD;
    }
    return true;
}
