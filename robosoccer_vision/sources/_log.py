"""A source's warnings, and its count of damaged frames."""

import logging
from collections.abc import Callable

_FIRST_NAMED = 20  # skipped frames; after those, one in _THEN_EVERY is named
_THEN_EVERY = 100
_LOGGER = logging.getLogger(__name__)


class SourceLog:
    """Counts damaged frames, and passes warnings to `say`: by default, to standard error."""

    def __init__(self, say: Callable[[str], object] = _LOGGER.warning) -> None:
        self.skipped = 0
        self._say = say
        self._said: set[str] = set()

    def warn(self, text: str) -> None:
        """Logs a warning once, however often the source is opened."""
        if text not in self._said:
            self._said.add(text)
            self._say(text)

    def skip(self, reason: object) -> None:
        self.skipped += 1
        if self.skipped <= _FIRST_NAMED or self.skipped % _THEN_EVERY == 0:
            self._say(f"skipped a frame ({self.skipped} so far): {reason}")
