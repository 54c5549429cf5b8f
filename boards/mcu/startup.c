/* From the reset vector to the application, and what happens on a processor fault. */
#include "cortex_m.h"
#include "hal.h"

#define FIRST_IRQ_VECTOR 16U

/* Set by the linker script. */
extern uint32_t link_data_load[], link_data_start[], link_data_end[];
extern uint32_t link_bss_start[], link_bss_end[], link_stack_top[];

void reset_handler(void);
void app_main(void);

static void outputs_low(void) {
    hal_pins_start();
    hal_pin_set(CONFIG_CUE_PIN, PIN_LOW);
    hal_pin_set(CONFIG_TRIGGER_PIN, PIN_LOW);
}

/* Only the watchdog resets every peripheral, so it does the restarting. */
static void fault_handler(void) {
    outputs_low();
    hal_watchdog_start();
    for (;;) {
    }
}

static void pin_handler(void) {
    NVIC_ICER(HAL_PIN_IRQ) = NVIC_BIT(HAL_PIN_IRQ);
}

typedef void (*vector_t)(void);

/* With interrupts masked, only NMI and HardFault can be taken. The timer and the pin have
 * handlers for emulators that take an interrupt on waking whatever the mask says. */
__attribute__((section(".vectors"), used)) static const vector_t vectors[] = {
    (vector_t)(uintptr_t)link_stack_top,
    reset_handler,
    fault_handler,
    fault_handler,
    [FIRST_IRQ_VECTOR + HAL_WAKE_IRQ] = hal_wake_clear,
    [FIRST_IRQ_VECTOR + HAL_PIN_IRQ] = pin_handler,
};

/* A bootloader jumps here without a reset, and may leave its own interrupts enabled. */
static void take_over_core(void) {
    SCB_VTOR = (uint32_t)(uintptr_t)vectors;
    SYST_CSR = 0U;
    SCB_ICSR = SCB_ICSR_PENDSTCLR | SCB_ICSR_PENDSVCLR;
    for (uint32_t irq = 0U; irq < HAL_IRQ_COUNT; irq += 32U) {
        NVIC_ICER(irq) = UINT32_MAX;
    }
    NVIC_ISER(HAL_WAKE_IRQ) = NVIC_BIT(HAL_WAKE_IRQ);
}

void reset_handler(void) {
    __asm__ volatile("cpsid i" ::: "memory");
    outputs_low();
    take_over_core();

    const uint32_t *from = link_data_load;
    for (uint32_t *to = link_data_start; to < link_data_end; to++) {
        *to = *from++;
    }
    for (uint32_t *to = link_bss_start; to < link_bss_end; to++) {
        *to = 0U;
    }
    MEMORY_BARRIER();

    app_main();
    fault_handler();
}
