/* Runs a sketch on the host: bench SECONDS [SAMPLES]
 *
 * SAMPLES holds six int16 a sample, in the order of the sensor's registers, and plays at 52 Hz. The
 * IMU is on Wire1, and answers once P1.08 has fed it at high drive for 3 ms. After the last sample
 * the bus sticks. */
#include <Wire.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void setup();
void loop();

Gpio port1;
Watchdog watchdog;
TwoWire Wire, Wire1;

enum { POWER_PIN = 8, STATUS = 0x1E, OUTPUTS = 0x22 };
static uint8_t registers[256], samples[10000][12], place;
static long now_us, end_us, fed_us, powered_us, first_us, available, taken, written;
static bool high, selected, lit;

static void pass(long us) {
    high = (high && !(port1.OUTCLR >> POWER_PIN & 1)) || (port1.OUTSET >> POWER_PIN & 1);
    port1.OUTSET = port1.OUTCLR = 0;
    powered_us = (high && (port1.PIN_CNF[POWER_PIN] & 0x701) == 0x301) ? powered_us + us : 0;
    if (!watchdog.TASKS_START || watchdog.RR[0] == WDT_RR_RR_Reload) {
        fed_us = now_us;
    }
    watchdog.RR[0] = 0;
    now_us += us;
    if (watchdog.TASKS_START && (now_us - fed_us) * 32768 / 1000000 > watchdog.CRV) {
        printf("reset %ld ms after the last feed, took %ld\n", (now_us - fed_us) / 1000, taken);
        exit(0);
    }
    if (now_us > end_us) {
        exit(0);
    }
}

void pinMode(uint32_t, uint32_t) {
}

void digitalWrite(uint32_t pin, uint32_t level) {
    if (pin == LED_BUILTIN && lit != (level == LOW)) {
        lit = !lit;
        printf("led %d after %ld\n", lit, taken);
    }
}

void delay(uint32_t ms) {
    pass(1000L * ms);
}

uint32_t micros() {
    pass(1);
    return (uint32_t)now_us;
}

void UsbSerial::begin(uint32_t) {
}

void UsbSerial::print(const __FlashStringHelper *text) {
    fputs(reinterpret_cast<const char *>(text), stdout);
}

void UsbSerial::print(unsigned number) {
    printf("%u", number);
}

void UsbSerial::println(const __FlashStringHelper *text) {
    puts(reinterpret_cast<const char *>(text));
}

void TwoWire::begin() {
}

void TwoWire::setClock(uint32_t) {
}

void TwoWire::beginTransmission(uint8_t address) {
    pass(100);
    while (available > 0 && taken == available) {
        pass(1000);
    }
    selected = this == &Wire1 && address == 0x6A && powered_us > 3000 && available > 0;
    written = 0;
}

void TwoWire::write(uint8_t byte) {
    if (written++ == 0) {
        place = byte;
    } else {
        registers[place++] = byte;
    }
}

uint8_t TwoWire::endTransmission(bool) {
    return selected ? 0 : 2;
}

uint8_t TwoWire::requestFrom(uint8_t, uint8_t count) {
    if (place == STATUS) {
        first_us = first_us ? first_us : now_us;
        registers[STATUS] = (now_us - first_us) * 52 / 1000000 >= taken ? 3 : 0;
    } else if (place == OUTPUTS) {
        memcpy(&registers[OUTPUTS], samples[taken++], 12);
    }
    return count;
}

int TwoWire::read() {
    return registers[place++];
}

int main(int argc, char **argv) {
    end_us = atol(argv[1]) * 1000000;
    available = argc > 2 ? (long)fread(samples, 12, 10000, fopen(argv[2], "rb")) : 0;
    registers[0x0F] = 0x6A;
    setup();
    for (;;) {
        loop();
    }
}
