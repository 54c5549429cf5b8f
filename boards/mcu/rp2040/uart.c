#include "hal.h"
#include "registers.h"

/* The divisor in 64ths, rounded. */
#define DIVISOR (((4000000U * CRYSTAL_MHZ) + (115200U / 2U)) / 115200U)
#define BYTE_US 87U
#define QUEUE_BYTES 32U
/* How long to wait for bytes that should have gone. The cue matters more than its log. */
#define OVERDUE_TICKS (HAL_TICKS_PER_S / 200U)

/* The pin idles high by itself, and the UART takes it over for each line. */
void hal_uart_start(void) {
    hal_pin_set(CONFIG_UART_TX_PIN, PIN_HIGH);
}

static void power_up(void) {
    CLK_PERI_CTRL = CLK_PERI_CTRL_ENABLE;
    restart_blocks(RESETS_UART);
    UART_IBRD = DIVISOR / 64U;
    UART_FBRD = DIVISOR % 64U;
    UART_LCR_H = UART_LCR_H_WLEN_8 | UART_LCR_H_FEN; /* also latches the divisor */
    UART_CR = UART_CR_UARTEN | UART_CR_TXE;
    IO_CTRL(CONFIG_UART_TX_PIN) = IO_CTRL_UART;
}

static void power_down(void) {
    IO_CTRL(CONFIG_UART_TX_PIN) = IO_CTRL_SIO;
    RESETS_RESET_SET = RESETS_UART;
    CLK_PERI_CTRL = 0U;
}

static void send(const char *text, uint32_t count) {
    for (uint32_t i = 0U; i < count; i++) {
        UART_DR = (uint8_t)text[i];
    }
    hal_sleep(BYTE_US * count);
    const uint32_t start = hal_ticks();
    while (((UART_FR & UART_FR_BUSY) != 0U) && (hal_ticks_since(start) <= OVERDUE_TICKS)) {
    }
}

void hal_uart_write(const char *text, uint32_t count) {
    power_up();
    for (uint32_t sent = 0U; sent < count; sent += QUEUE_BYTES) {
        send(&text[sent], ((count - sent) < QUEUE_BYTES) ? (count - sent) : QUEUE_BYTES);
    }
    power_down();
}
