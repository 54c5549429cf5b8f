#include "button.h"

#define SETTLE_TIME CLOCK_MS(40U)
#define KEPT_CHANGES 8U

static bool contact = true; /* as the pin last read */
static uint64_t contact_since;
static bool down = true;
static uint32_t changes; /* odd while a press that counts is under way */
static uint64_t changed_at[KEPT_CHANGES];

#ifdef CONFIG_BUTTON_PIN

void button_start(void) {
    hal_pin_set(CONFIG_BUTTON_PIN, PIN_PULLED_UP);
}

static bool has_contact(void) {
    return !hal_pin_is_high(CONFIG_BUTTON_PIN);
}

void button_sleep_until(uint64_t deadline) {
    const uint64_t settled = (contact != down) ? (contact_since + SETTLE_TIME) : CLOCK_NEVER;
    clock_sleep_while_pin(clock_earlier(deadline, settled), CONFIG_BUTTON_PIN, !contact);
}

#else

void button_start(void) {
}

static bool has_contact(void) {
    return false;
}

void button_sleep_until(uint64_t deadline) {
    clock_sleep_until(deadline);
}

#endif

button_change_t button_update(uint64_t now) {
    if (has_contact() != contact) {
        contact = !contact;
        contact_since = now;
    }
    if ((contact == down) || ((now - contact_since) < SETTLE_TIME)) {
        return BUTTON_UNCHANGED;
    }
    down = contact;
    if (!down && ((changes % 2U) == 0U)) {
        return BUTTON_UNCHANGED; /* up for the first time */
    }
    changed_at[changes++ % KEPT_CHANGES] = contact_since;
    return down ? BUTTON_PRESSED : BUTTON_RELEASED;
}

uint64_t button_changed_at(void) {
    return changed_at[(changes - 1U) % KEPT_CHANGES];
}

bool button_was_down(uint64_t time) {
    uint32_t before = changes;
    while ((before > 0U) && ((changes - before) < KEPT_CHANGES) &&
           (changed_at[(before - 1U) % KEPT_CHANGES] > time)) {
        before--;
    }
    return (before % 2U) == 1U;
}
