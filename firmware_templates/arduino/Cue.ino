/* Reads the sensor, and switches a pin on while the wearer should be cued.
 * A research tool, and no certified medical device. */
#include <fog.h>

#include "board.h"
#include "sensor.h"

/* A motor or a buzzer needs a transistor, with a pull-down that keeps it off during a reset. */
const uint8_t CUE_PIN = LED_BUILTIN;

/* A whole hop at once is cheapest. An AVR would miss a sample meanwhile, and a long hop would take
 * much RAM, so those go a sample at a time. */
#if defined(ARDUINO_ARCH_AVR) || (FOG_HOP * FOG_CHANNELS > 256)
const uint16_t BLOCK = 1;
#else
const uint16_t BLOCK = FOG_HOP;
#endif

static fog_state_t state;
static fog_decision_t decision;
static int16_t samples[BLOCK * FOG_CHANNELS];
static uint16_t count;
static uint32_t last_sample_us;

static void restart() {
    switchPin(CUE_PIN, false);
    feedWatchdog();
    while (!startSensor()) {
        Serial.println(F("the sensor does not answer: see sensor.h"));
        delay(1000);
        feedWatchdog();
    }
    fog_init(&state);
    count = 0;
    last_sample_us = micros();
}

void setup() {
    pinMode(CUE_PIN, OUTPUT);
    Serial.begin(115200);
    startWatchdog();
    restart();
}

/* Do not block in here for longer than one sample. */
void loop() {
    feedWatchdog();
    /* The difference of two unsigned times is right even when the clock has wrapped. */
    if ((uint32_t)(micros() - last_sample_us) > SAMPLE_LOST_US) {
        restart();
    } else if (readSample(&samples[count * FOG_CHANNELS])) {
        last_sample_us = micros();
        count++;
    }
    if (count == BLOCK) {
        /* No block reaches past the end of a hop, so the detector takes all of it. */
        fog_feed(&state, samples, count, &decision);
        count = 0;
        if (decision.ready) {
            switchPin(CUE_PIN, decision.cue);
        }
    }
}
