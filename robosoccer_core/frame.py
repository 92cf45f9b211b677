"""One picture from a camera."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Image = NDArray[np.uint8]
"""Rows, columns, then blue, green and red."""


class Frame(NamedTuple):
    image: Image
    stamp: float  # s, when it was captured
    number: int  # counts captured frames from 0
    name: str = ""  # the file it came from, if any
