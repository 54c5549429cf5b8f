def clamp(x: int, least: int, most: int) -> int:
    return least if x < least else most if x > most else x


def divide(x: int, by: int) -> int:
    """Rounds toward zero, as C does. `by` is positive."""
    return -(-x // by) if x < 0 else x // by


def mul_q15(x: int, c: int) -> int:
    """x * c / 2^15, rounded down. Small throughout while c is within 2^15."""
    return (x >> 15) * c + (((x & 0x7FFF) * c) >> 15)


def scale(x: int, mantissa_q15: int, shift: int) -> int:
    return mul_q15(x, mantissa_q15) >> shift


def isqrt(x: int) -> int:
    """The square root of an x below 2^30, rounded down."""
    root = 0
    bit = 0x4000
    while bit:
        trial = root | bit
        if trial * trial <= x:
            root = trial
        bit >>= 1
    return root


def length_of(x: int, y: int, z: int) -> int:
    """Rounded down, for parts below 2^15. The sum of squares may be wide, but not its quarter."""
    odd = (x & 1) + (y & 1) + (z & 1)  # A square is 1 modulo 4 if it is odd, and else 0.
    quarter = (x * x >> 2) + (y * y >> 2) + (z * z >> 2)
    half = isqrt(quarter)
    if odd:
        quarter += 1
    return 2 * half + 1 if half * half + half < quarter else 2 * half


def exponent_of(x: int) -> int:
    """log2 of an x below 2^30, rounded down. Zero counts as one."""
    exponent = 0
    step = 16
    while step:
        if x >> (exponent + step):
            exponent += step
        step >>= 1
    return exponent


def log2_q15(x: int) -> int:
    """The C's quartic. Its last coefficient gives up a 1, so that the product stays small."""
    exponent = exponent_of(x)
    f = (x >> (exponent - 15) if exponent > 15 else x << (15 - exponent)) & 0x7FFF
    total = 10548 - (2690 * f >> 15)
    total = (total * f >> 15) - 22232
    total = (total * f >> 15) + (47143 - 32768)
    return (exponent << 15) + f + (total * f >> 15)


def log2_wide_q15(high: int, low: int) -> int:
    """Of high * 2^16 + low. Only the 16 leading bits matter, so the rest may be dropped."""
    high += low >> 16
    low &= 0xFFFF
    if high >> 16:
        return log2_q15(high) + (16 << 15)
    if high >> 8:
        return log2_q15(high << 8 | low >> 8) + (8 << 15)
    return log2_q15(high << 16 | low)
