WATCHDOG_MS = 2000
# Writing a bit here clears it in the RP2040's watchdog control, where bit 30 enables it.
WATCHDOG_CLEAR = 0x4005B000


class Outputs:
    """The cue and the LED beat while the wearer should be cued, and the trigger stays high."""

    def __init__(self) -> None:
        self._cue = Pin(CUE_PIN, Pin.OUT, value=0)
        self._trigger = Pin(TRIGGER_PIN, Pin.OUT, value=0)
        self._led = Pin(LED_PIN, Pin.OUT, value=LED_ACTIVE_LOW)
        self._cueing = False
        self._since_ms = ticks_ms()
        # A timer keeps the rhythm, since a decision can take longer than a beat may be late.
        self._timer = Timer(-1, mode=Timer.PERIODIC, period=10, callback=self._beat)

    def switch(self, on: bool) -> None:
        if on and not self._cueing:
            self._since_ms = ticks_ms()
        self._cueing = on
        self._trigger.value(on)
        self._beat(self._timer)

    def _beat(self, timer: Timer) -> None:
        high = self._cueing and ticks_diff(ticks_ms(), self._since_ms) % BEAT_MS < PULSE_MS
        self._cue.value(high)
        self._led.value(high != LED_ACTIVE_LOW)


def detect(imu: Lsm6dsox, outputs: Outputs, watchdog: WDT) -> None:
    """Starts afresh after every fault of the sensor or its bus."""
    sample = [0] * CHANNELS
    detector = Detector()
    while True:
        try:
            watchdog.feed()
            detector.reset()
            imu.start()
            while True:
                watchdog.feed()
                if not imu.read(sample):
                    sleep_ms(5)
                elif detector.push(sample):
                    outputs.switch(detector.cue)
        except OSError as error:
            print("starting again:", error)
        finally:
            # Whatever stopped the loop, be it Ctrl-C, must not leave the cue on.
            outputs.switch(False)
        sleep_ms(500)


def main() -> None:
    outputs = Outputs()
    for number in HOLD_LOW_PINS:
        Pin(number, Pin.OUT, value=0)
    for number in HOLD_HIGH_PINS:
        Pin(number, Pin.OUT, value=1)
    if IMU_POWER_PIN is not None:
        Pin(IMU_POWER_PIN, Pin.OUT, value=1)
    i2c = I2C(I2C_ID, sda=Pin(SDA_PIN), scl=Pin(SCL_PIN), freq=400_000)
    imu = Lsm6dsox(i2c, IMU_ADDRESS, ACC_SETTING, GYRO_SETTING)
    try:
        # After a hang or an error of any other kind, the watchdog resets the board.
        detect(imu, outputs, WDT(timeout=WATCHDOG_MS))
    except KeyboardInterrupt:
        # WDT cannot be stopped, and would reset the board while mpremote copies a file.
        mem32[WATCHDOG_CLEAR] = 1 << 30
        raise


if __name__ == "__main__":
    main()
