/* The sensor holds one sample, so after two and a half periods one has been overwritten. */
const uint32_t SAMPLE_LOST_US = 2500000000UL / FOG_RATE_MILLIHZ;

const uint8_t LSM6_WHO_AM_I = 0x0F;
const uint8_t LSM6_CTRL1_XL = 0x10;
const uint8_t LSM6_CTRL2_G = 0x11;
const uint8_t LSM6_CTRL3_C = 0x12;
const uint8_t LSM6_STATUS = 0x1E;
const uint8_t LSM6_OUTPUTS = 0x22; /* Gyroscope x, y, z, then accelerometer x, y, z. */
const uint8_t LSM6_WHOLE_SAMPLES_IN_BURSTS = 0x44;

static bool writeRegister(uint8_t address, uint8_t value) {
    IMU_BUS.beginTransmission(IMU_ADDRESS);
    IMU_BUS.write(address);
    IMU_BUS.write(value);
    return IMU_BUS.endTransmission() == 0;
}

/* On success the bytes wait in IMU_BUS.read(). */
static bool requestRegisters(uint8_t first, uint8_t count) {
    IMU_BUS.beginTransmission(IMU_ADDRESS);
    IMU_BUS.write(first);
    return (IMU_BUS.endTransmission(false) == 0) &&
           (IMU_BUS.requestFrom(IMU_ADDRESS, count) == count);
}

/* Off and on again, which also frees a bus that the sensor holds. */
static void powerSensor() {
#if defined(IMU_ON_XIAO)
    /* P1.08 is the sensor's supply, and needs the high drive that pinMode() may not give. */
    NRF_P1->PIN_CNF[8] = (GPIO_PIN_CNF_DIR_Output << GPIO_PIN_CNF_DIR_Pos) |
                         (GPIO_PIN_CNF_DRIVE_H0H1 << GPIO_PIN_CNF_DRIVE_Pos);
    NRF_P1->OUTCLR = 1UL << 8;
    delay(20);
    NRF_P1->OUTSET = 1UL << 8;
    delay(50);
#endif
}

static bool startSensor() {
    powerSensor();
    IMU_BUS.begin();
    IMU_BUS.setClock(400000);
#if defined(ARDUINO_ARCH_AVR) || defined(WIRE_HAS_TIMEOUT)
    /* Or a stuck bus would hang the sketch, perhaps with the cue on. */
    IMU_BUS.setWireTimeout(25000, true);
#endif
    /* The LSM6DS3; the DS3TR-C and DSL; the DSO and DSOX. */
    const int identity = requestRegisters(LSM6_WHO_AM_I, 1) ? IMU_BUS.read() : 0;
    const bool started = ((identity == 0x69) || (identity == 0x6A) || (identity == 0x6C)) &&
                         writeRegister(LSM6_CTRL3_C, LSM6_WHOLE_SAMPLES_IN_BURSTS) &&
                         writeRegister(LSM6_CTRL1_XL, ACC_SETTING) &&
                         writeRegister(LSM6_CTRL2_G, GYRO_SETTING);
    delay(300); /* The sensor's filters settle. */
    return started;
}

/* Returns false until there is a new sample. */
static bool readSample(int16_t *sample) {
    const int fresh = (GYRO_SETTING != 0) ? 0x03 : 0x01;
    if (!requestRegisters(LSM6_STATUS, 1) || ((IMU_BUS.read() & fresh) != fresh) ||
        !requestRegisters(LSM6_OUTPUTS, 12)) {
        return false;
    }
    for (uint8_t word = 0; word < 6; word++) {
        const uint16_t low = (uint16_t)IMU_BUS.read();
        const uint16_t high = (uint16_t)IMU_BUS.read();
        const uint8_t channel = (uint8_t)((word + 3) % 6);
        if (channel < FOG_CHANNELS) {
            sample[channel] = (int16_t)(low | (high << 8));
        }
    }
    return true;
}
