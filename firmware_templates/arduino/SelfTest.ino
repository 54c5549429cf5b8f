/* Replays a synthetic signal, to show that this board and its compiler compute what was verified.
 * It needs no sensor. The result goes to the serial monitor, and the LED stays on for a pass. */
#include <fog_selftest.h>

#include "board.h"

static fog_state_t scratch;
static fog_selftest_failure_t failure;
static bool passed;

static const __FlashStringHelper *stageName(uint8_t stage) {
    return (stage == FOG_STAGE_TIMING)     ? F("timing")
           : (stage == FOG_STAGE_FEATURES) ? F("features")
           : (stage == FOG_STAGE_SCORE)    ? F("score")
           : (stage == FOG_STAGE_FREEZE)   ? F("freeze")
           : (stage == FOG_STAGE_CUE)      ? F("cue")
                                           : F("state");
}

void setup() {
    pinMode(LED_BUILTIN, OUTPUT);
    switchPin(LED_BUILTIN, false);
    Serial.begin(115200);
    passed = fog_selftest(&scratch, &failure);
    switchPin(LED_BUILTIN, passed);
}

/* Says it again and again, because a USB serial monitor may be opened late. */
void loop() {
    if (passed) {
        Serial.print(F("self-test passed: "));
        Serial.print(failure.frame);
        Serial.println(F(" frames"));
    } else {
        Serial.print(F("self-test FAILED at frame "));
        Serial.print(failure.frame);
        Serial.print(F(", stage "));
        Serial.println(stageName(failure.stage));
    }
    delay(2000);
}
