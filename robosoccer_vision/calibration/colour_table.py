"""A colour look-up table, from a Gaussian mixture for each of any set of named colours."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated, Literal

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import Field, field_validator

from robosoccer_core.frame import Image
from robosoccer_core.settings.section import Section

Space = Literal["ycbcr", "bgr", "lab"]
_Triple = tuple[float, float, float]

_DROPPED_BITS = 2  # of each channel, which leaves 64 cells a side
_CELLS = 256 >> _DROPPED_BITS
_FARTHEST = 3.5  # standard deviations from a Gaussian that still count as its colour
_MOST_GAUSSIANS = 3
_SAMPLES_PER_GAUSSIAN = 18
_GAINS = (0.85, 0.92, 1.0, 1.08, 1.15)  # a few clicks do not show how the light varies
_NOISE = 4.0  # levels; nor do they show the camera's noise


class Gaussian(Section):
    weight: float = Field(gt=0, le=1)
    mean: _Triple
    covariance: tuple[_Triple, _Triple, _Triple]

    @field_validator("covariance")
    @classmethod
    def _is_positive(cls, covariance: tuple[_Triple, ...]) -> tuple[_Triple, ...]:
        if np.linalg.eigvalsh(covariance).min() <= 0:
            raise ValueError("this is not a covariance; train the table again")
        return covariance


_Mixture = Annotated[tuple[Gaussian, ...], Field(min_length=1, max_length=16)]


class ColourTable(Section):
    """Label 0 is no known colour, and label n is `names[n - 1]`."""

    space: Space = "ycbcr"
    mixtures: dict[str, _Mixture] = Field(min_length=1, max_length=32)

    @classmethod
    def train(cls, samples: Mapping[str, ArrayLike], space: Space = "ycbcr") -> "ColourTable":
        """Fits a table to rows of BGR for each name. The same samples give the same table."""
        return cls(space=space, mixtures={name: _fit(bgr, space) for name, bgr in samples.items()})

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.mixtures)

    def classify(self, pixels: Image) -> NDArray[np.uint8]:
        """Returns a label for each pixel. The pixels are in the table's own space."""
        cells = pixels >> _DROPPED_BITS
        index = (cells[..., 0].astype(np.int32) * _CELLS + cells[..., 1]) * _CELLS + cells[..., 2]
        return _labels(tuple(self.mixtures.values())).take(index)

    def classify_bgr(self, image: Image) -> NDArray[np.uint8]:
        return self.classify(_from_bgr(image, self.space))


def _from_bgr(image: Image, space: Space) -> Image:
    if space == "ycbcr":
        return np.asarray(cv2.cvtColor(image, cv2.COLOR_BGR2YCrCb), np.uint8)[..., (0, 2, 1)]
    return np.asarray(cv2.cvtColor(image, cv2.COLOR_BGR2Lab), np.uint8) if space == "lab" else image


def _fit(samples: ArrayLike, space: Space) -> tuple[Gaussian, ...]:
    bgr = np.reshape(samples, (-1, 3))
    varied = np.multiply.outer(np.repeat(_GAINS, 4), bgr)
    varied += np.random.default_rng(0).normal(0, _NOISE, varied.shape)
    pixels = _from_bgr(varied.round().clip(0, 255).astype(np.uint8), space)
    points = pixels.reshape(-1, 3).astype(float)
    count = int(np.clip(len(bgr) // _SAMPLES_PER_GAUSSIAN, 1, _MOST_GAUSSIANS))
    mixture = cv2.ml.EM.create()
    mixture.setClustersNumber(count)
    mixture.setCovarianceMatrixType(cv2.ml.EM_COV_MAT_GENERIC)
    # OpenCV's other ways to start run k-means, on random numbers that the whole process shares.
    mixture.trainM(points, _first_guess(points, count))
    cell = np.eye(3) * 2**_DROPPED_BITS  # so that no colour falls between the table's cells
    return tuple(
        Gaussian(
            weight=max(round(float(weight), 4), 1e-4),
            mean=tuple(np.ravel(mean).round(2).tolist()),
            covariance=(covariance + cell).round(2).tolist(),
        )
        for weight, mean, covariance in zip(
            mixture.getWeights().ravel(), mixture.getMeans(), mixture.getCovs(), strict=True
        )
    )


def _first_guess(points: NDArray[np.float64], count: int) -> NDArray[np.float64]:
    """Assigns points to Gaussians in equal shares, along the line of their widest spread."""
    widest = np.linalg.eigh(np.cov(points.T))[1][:, -1]
    ranks = (points @ widest).argsort(kind="stable").argsort()
    return np.eye(count)[ranks * count // len(points)]


@lru_cache(maxsize=4)
def _labels(mixtures: tuple[tuple[Gaussian, ...], ...]) -> NDArray[np.uint8]:
    """Returns the likeliest colour of each cell of the colour cube."""
    step = 2**_DROPPED_BITS
    centres = np.indices((_CELLS,) * 3, np.float32).reshape(3, -1) * step + (step - 1) / 2
    labels = np.zeros(_CELLS**3, np.uint8)
    best = np.zeros(_CELLS**3, np.float32)
    for label, mixture in enumerate(mixtures, start=1):
        density = np.zeros_like(best)
        for gaussian in mixture:
            whiten = np.linalg.inv(np.linalg.cholesky(gaussian.covariance)).astype(np.float32)
            offsets = centres - np.array(gaussian.mean, np.float32)[:, None]
            squared = np.square(whiten @ offsets).sum(axis=0)
            near = squared < _FARTHEST**2
            density[near] += gaussian.weight * np.linalg.det(whiten) * np.exp(-squared[near] / 2)
        labels[density > best] = label
        np.maximum(best, density, out=best)
    return labels
