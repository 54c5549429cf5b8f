def clamp_14(x: int) -> int:
    return clamp(x, -16383, 16383)


def shrink(vector: list[int]) -> int:
    """Divides a vector by as little as will bring its size below 2^14, and returns the divisor."""
    divisor = min(((abs(vector[0]) + abs(vector[1]) + abs(vector[2])) >> 14) + 1, 32767)
    for i in range(3):
        half = -(divisor >> 1) if vector[i] < 0 else divisor >> 1
        vector[i] = clamp_14(divide(vector[i] + half, divisor))
    return divisor


def norm(vector: list[int]) -> int:
    """Rounded to the nearest. Each part is below 2^14."""
    squares = vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]
    root = isqrt(squares)
    return root + 1 if squares - root * root > root else root


def level_length(way: list[int], up: list[int]) -> int:
    """The size of `way` across `up`, which is in any unit. Overwrites both."""
    unit = shrink(way)
    shrink(up)
    length = max(norm(up), 1)
    rise = 8192
    for i in range(3):
        up[i] = clamp_14(divide(up[i] * 16384, length))
        rise += way[i] * up[i]
    for i in range(3):
        way[i] = clamp_14(way[i] - (((rise >> 14) * up[i] + 8192) >> 14))
    return min(norm(way) * unit, 0x1FFFC)
