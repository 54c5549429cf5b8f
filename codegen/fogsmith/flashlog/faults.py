"""The firmware's fault numbers, as firmware_templates/app/fault.h gives them."""

AXIS_STUCK, STORE_FULL = 8, 10
_FAULTS = {
    2: "the image is corrupt",
    3: "the detector failed its self-test",
    4: "the IMU does not answer",
    5: "the IMU is not the expected chip",
    6: "the IMU is stuck",
    7: "the IMU lost samples",
    AXIS_STUCK: "a motion channel is stuck",
    9: "the flash is worn out",
    STORE_FULL: "the store is full",
}


def describe_fault(number: int) -> str:
    return _FAULTS.get(number, f"unknown fault {number}")
