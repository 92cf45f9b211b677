"""What a dot plate's four corners say: which marker it has, and which corner is the odd one.

A plate has one pink corner or three, so any three corners tell the colour of the fourth.
"""

from collections.abc import Sequence
from typing import NamedTuple

_FAINTEST_CONTRAST = 0.13  # between a plate's pink and its green; the rest are shares of it
_EVENNESS = 0.62  # the gap between the least pink and the least green of four dots
_FAINTEST_DOT = 0.1
_CLEAREST_HIDDEN = 0.7  # of the next least clear corner
_LEAST_OF_THREE = 0.15


class Code(NamedTuple):
    marker: str  # the colour of the three like dots
    odd: int  # which corner has the other colour
    hidden: int | None = None  # a corner whose colour follows from the other three


def decode(pinkness: Sequence[float], brightness: Sequence[float]) -> Code | str:
    """Returns the code, or why there is none. A corner's `pinkness` is negative if it is green."""
    lowest, low, high, highest = sorted(pinkness)
    contrast = max(highest, 0) - min(lowest, 0)
    if contrast < _FAINTEST_CONTRAST:
        return "its dots are too faint"
    faintest = _FAINTEST_DOT * contrast
    if low > 0 and _stands_apart(lowest, low, low + high + highest, faintest):
        return Code("pink", pinkness.index(lowest))
    if high < 0 and _stands_apart(-highest, -high, -(high + low + lowest), faintest):
        return Code("green", pinkness.index(highest))
    # Where a dot has come off, the base is as green as a green dot, but darker.
    return _by_parity([pink * bright**2 for pink, bright in zip(pinkness, brightness, strict=True)])


def _stands_apart(one: float, least: float, total: float, faintest: float) -> bool:
    """Returns whether `one` is clearly negative, and the `least` of three near their mean."""
    return min(least, -one) > faintest and least - one > _EVENNESS * (total / 3 - one)


def _by_parity(pinkness: Sequence[float]) -> Code | str:
    contrast = max(*pinkness, 0) - min(*pinkness, 0)
    hidden, *seen = sorted(range(4), key=lambda corner: abs(pinkness[corner]))
    least = abs(pinkness[seen[0]])
    if least < _LEAST_OF_THREE * contrast:
        return "fewer than three of its corners are pink or green"
    if abs(pinkness[hidden]) > _CLEAREST_HIDDEN * least:
        return "it has neither one pink corner nor three"
    pinks = {corner for corner in seen if pinkness[corner] > 0}
    if len(pinks) % 2 == 0:
        pinks.add(hidden)
    if len(pinks) == 1:
        return Code("green", pinks.pop(), hidden)
    return Code("pink", ({0, 1, 2, 3} - pinks).pop(), hidden)
