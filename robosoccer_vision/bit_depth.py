"""Brings samples of any type to 8 bits."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from robosoccer_core.frame import Image

_SENSOR_BITS = (8, 10, 12, 14, 16)
_BRIGHTEST_UNIT_FLOAT = 2.0  # samples of 0 to 1 overshoot a little after filtering


def to_8_bits(samples: NDArray[Any]) -> Image:
    """Scales samples to 0-255. The brightest shows how many of its bits the sensor fills."""
    if samples.dtype == np.uint8:
        return samples
    if samples.dtype == np.int8:
        return (samples.astype(np.int16) + 128).astype(np.uint8)
    if samples.dtype.kind == "f":
        samples = np.nan_to_num(samples, posinf=0, neginf=0)
        if samples.max() <= _BRIGHTEST_UNIT_FLOAT:
            samples = np.minimum(samples, 1) * 255
        samples = np.rint(samples.clip(0, 2**31)).astype(np.uint32)
    elif samples.dtype.kind == "i":
        samples = samples.clip(0)
    used = int(samples.max()).bit_length()
    bits = next((bits for bits in _SENSOR_BITS if bits >= used), used)
    return (samples >> (bits - 8)).astype(np.uint8)
