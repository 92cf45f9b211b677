"""The covariance half of a Kalman filter over a position and its rate."""


class Covariance:
    """The 2x2 covariance of one axis. Noise is the same along x and y, so one serves both.

    The owner keeps the mean, because a ball's and a robot's means follow different models.
    """

    __slots__ = ("cross", "position", "rate")

    def __init__(self, position: float, rate: float) -> None:
        self.position = position
        self.cross = 0.0
        self.rate = rate

    def predict(self, seconds: float, process_noise: float) -> None:
        """Moves on in time. Unknown forces add `process_noise` a second to the rate's variance."""
        added = process_noise * seconds
        self.position += seconds * (2 * self.cross + seconds * (self.rate + added / 3))
        self.cross += seconds * (self.rate + added / 2)
        self.rate += added

    def add_impulse(self, variance: float, seconds_ago: float) -> None:
        """Allows for a sudden change of the rate."""
        self.position += variance * seconds_ago * seconds_ago
        self.cross += variance * seconds_ago
        self.rate += variance

    def update(self, noise: float) -> tuple[float, float]:
        """Takes in a position of variance `noise`. Returns the gains for position and rate."""
        total = self.position + noise
        position_gain, rate_gain = self.position / total, self.cross / total
        self.rate -= rate_gain * self.cross
        self.cross *= 1 - position_gain
        self.position *= 1 - position_gain
        return position_gain, rate_gain

    def deviation(self, seconds_ahead: float) -> float:
        """Returns the position's standard deviation."""
        spread = self.position + seconds_ahead * (2 * self.cross + seconds_ahead * self.rate)
        return float(spread**0.5)
