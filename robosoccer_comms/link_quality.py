"""Round trip and loss, from which packets are answered and when."""

from collections import deque

ANSWER_TIMEOUT = 1.0  # s
_WEIGHT = 0.05  # of the newest packet, in the running means


class LinkQuality:
    def __init__(self) -> None:
        self.round_trip: float | None = None  # s
        self.loss = 0.0
        self._waiting: deque[tuple[int, float]] = deque()

    def sent(self, number: int, now: float) -> None:
        """Note a packet. Numbers must not fall."""
        while self._waiting and self._waiting[0][1] < now - ANSWER_TIMEOUT:
            self._lose_oldest()
        self._waiting.append((number, now))

    def answered(self, number: int, now: float) -> float | None:
        """When that packet was sent. None for an answer that is repeated, overtaken or late."""
        waiting = self._waiting
        if not waiting or not waiting[0][0] <= number <= waiting[-1][0]:
            return None
        while waiting[0][0] < number:
            self._lose_oldest()
        sent_at = waiting.popleft()[1]
        mean = now - sent_at if self.round_trip is None else self.round_trip
        self.round_trip = mean + _WEIGHT * (now - sent_at - mean)
        self.loss -= _WEIGHT * self.loss
        return sent_at

    def _lose_oldest(self) -> None:
        self._waiting.popleft()
        self.loss += _WEIGHT * (1 - self.loss)
