def speed_of(rate_by_lever: int) -> int:
    return clamp(scale(rate_by_lever, _SPEED_Q15, _SPEED_SHIFT), -32767, 32767)


class Span:
    """The way that the sensor has come since a moment when the foot was down."""

    def __init__(self, samples: int) -> None:
        self.sum = [0, 0, 0]
        self.moment = [0, 0, 0]
        self.start_velocity = [0, 0, 0]
        self.start_lever = [0, 0, 0]
        self.samples = samples

    def add(self, acc: list[int]) -> None:
        if self.samples <= _LONGEST_SPAN:
            for i in range(3):
                moment = self.moment[i] + (self.sum[i] - self.samples * acc[i])
                self.moment[i] = clamp(moment, -0x1FFFFFFF, 0x1FFFFFFF)
                self.sum[i] += acc[i]
            self.samples += 1

    def start(self, attitude: Attitude, sample) -> None:
        bias_q6 = attitude.bias.q6
        x = sample[3] - ((bias_q6[0] + 32) >> 6)
        y = sample[4] - ((bias_q6[1] + 32) >> 6)
        z = sample[5] - ((bias_q6[2] + 32) >> 6)
        speed_x = speed_of(y * _LEVER[2] - z * _LEVER[1])
        speed_y = speed_of(z * _LEVER[0] - x * _LEVER[2])
        speed_z = speed_of(x * _LEVER[1] - y * _LEVER[0])
        for i in range(3):
            self.sum[i] = 0
            self.moment[i] = 0
            self.start_velocity[i] = attitude.rotate(i, speed_x, speed_y, speed_z)
            self.start_lever[i] = attitude.rotate(i, _LEVER[0], _LEVER[1], _LEVER[2])
        self.samples = 0


class Odometer:
    """The length of a stride in 1/16 mm, by integrating twice with the drift taken out."""

    def __init__(self) -> None:
        self.attitude = Attitude()
        self.span = Span(_LONGEST_SPAN + 1)  # From the stride's start.
        self.next = Span(0)  # From the last mark.
        self.last_acc = [0, 0, 0]
        self.acc = [0, 0, 0]
        self.way = [0, 0, 0]
        self.up = [0, 0, 0]
        self.marked_length = 0
        self.length = 0

    def span_length(self) -> int:
        """How far the ankle went over the ground between the two spans' starts, or -1."""
        span = self.span
        if span.samples > _LONGEST_SPAN:
            return -1
        for i in range(3):
            coast = (span.start_velocity[i] + self.next.start_velocity[i]) * span.samples
            way = scale(span.moment[i], _WAY_Q15, _WAY_SHIFT)
            way += scale(coast, _COAST_Q15, _COAST_SHIFT)
            way += span.start_lever[i] - self.next.start_lever[i] + 1
            self.way[i] = clamp(way, -0x20000, 0x20000)
            self.up[i] = span.sum[i]
        return level_length(self.way, self.up)

    def step(self, sample, events: int) -> bool:
        """Takes a sample and its _STRIDE_* flags. Returns whether there is a new `length`."""
        attitude = self.attitude
        attitude.step(sample)
        for i in range(3):
            now = attitude.rotate(i, sample[0], sample[1], sample[2])
            self.acc[i] = clamp((now + self.last_acc[i]) >> _ACC_SHIFT, -0x1FFFF, 0x1FFFF)
            self.last_acc[i] = now
        self.span.add(self.acc)
        self.next.add(self.acc)
        measured = False
        if events & _STRIDE_ENDED:
            self.span, self.next = self.next, self.span
            if self.marked_length >= 0:
                self.length = self.marked_length
                measured = True
        if events & _STRIDE_MARK:
            self.next.start(attitude, sample)
            self.marked_length = self.span_length()
        if events & _STRIDE_START:
            attitude.reset()
            for i in range(3):
                self.last_acc[i] = sample[i]
            self.span.start(attitude, sample)
        return measured
