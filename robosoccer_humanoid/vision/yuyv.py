"""The cameras' pixel format: two neighbours share their chroma, as Y, Cb, Y, Cr. Full range."""

import cv2
import numpy as np
from numpy.typing import NDArray

from robosoccer_core.frame import Image

Yuyv = NDArray[np.uint8]
"""Rows, an even number of columns, then luma and one of the two chromas."""


def from_bgr(image: Image) -> Yuyv:
    luma, red, blue = cv2.split(cv2.cvtColor(image, cv2.COLOR_BGR2YCrCb))
    chroma = np.empty_like(luma)
    for first, channel in enumerate((blue, red)):
        half = (channel.shape[1] // 2, channel.shape[0])
        chroma[:, first::2] = cv2.resize(channel, half, interpolation=cv2.INTER_AREA)
    return np.asarray(cv2.merge([luma, chroma]), np.uint8)


def to_bgr(picture: Yuyv) -> Image:
    blue, red = (picture[:, first::2, 1].repeat(2, axis=1) for first in (0, 1))
    planes = cv2.merge([np.ascontiguousarray(picture[..., 0]), red, blue])
    return np.asarray(cv2.cvtColor(planes, cv2.COLOR_YCrCb2BGR), np.uint8)


def halved(picture: Yuyv) -> Image:
    """Returns Y, Cb and Cr at half the size: a pixel for each pair on every other row."""
    pairs = picture[::2].reshape(-1, picture.shape[1] // 2, 4)
    return pairs[..., (0, 1, 3)]
