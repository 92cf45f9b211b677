"""The seven colours, their table's file, and the label images that the table makes."""

from collections.abc import Iterator
from enum import IntEnum
from pathlib import Path

import cv2
import numpy as np
import yaml
from numpy.typing import NDArray

from robosoccer_core.frame import Image
from robosoccer_core.resources import share_directory
from robosoccer_core.yaml_file import read_yaml, write_atomically
from robosoccer_humanoid.vision import yuyv
from robosoccer_vision.calibration.colour_table import ColourTable

SHRINK = 4
"""Labels, each way, that merge into a block."""

_FORMAT_VERSION = 1

Mask = NDArray[np.bool_]
Box = tuple[slice, slice]
"""Rows and columns."""


class Colour(IntEnum):
    """Label 0 is none of these."""

    ORANGE = 1
    YELLOW = 2
    GREEN = 3
    WHITE = 4
    PINK = 5
    BLUE = 6
    BLACK = 7


NAMES = tuple(colour.name.lower() for colour in Colour)
# fmt: off
_PALETTE = np.array([
    (128, 128, 128), (0, 120, 255), (0, 230, 255), (40, 140, 30),
    (255, 255, 255), (190, 110, 255), (255, 150, 0), (0, 0, 0),
], np.uint8)
# fmt: on


def read_table(path: Path | None = None) -> ColourTable:
    """Reads a colour table. With no path, it reads the one for the simulated field."""
    file = read_yaml(path or share_directory() / "config" / "humanoid_colours" / "simulated.yaml")
    file.require_version(_FORMAT_VERSION)
    table = file.validated(ColourTable, {k: v for k, v in file.values.items() if k != "version"})
    if table.space != "ycbcr" or set(table.names) != set(NAMES):
        raise file.error(("mixtures",), f"give {', '.join(NAMES)}, in the space ycbcr")
    return ColourTable(mixtures={name: table.mixtures[name] for name in NAMES})


def write_table(path: Path, table: ColourTable) -> None:
    """Writes a colour table, for `read_table` and `--colours`."""
    values = {"version": _FORMAT_VERSION} | table.model_dump(mode="json")
    write_atomically(path, yaml.safe_dump(values, sort_keys=False, default_flow_style=None))


class Labels:
    """A colour-labelled picture: `fine` at half size, and `blocks` with a bit for each colour."""

    def __init__(self, picture: yuyv.Yuyv, table: ColourTable) -> None:
        self.fine = table.classify(yuyv.halved(picture))
        # A block has every colour of its labels, so that a far ball survives the shrinking.
        bits = np.uint8(1) << self.fine
        rows = np.bitwise_or.reduce([bits[n::SHRINK] for n in range(SHRINK)])
        self.blocks = np.bitwise_or.reduce([rows[:, n::SHRINK] for n in range(SHRINK)])

    def regions(self, colour: Colour, most: int, first_row: int = 0) -> Iterator[tuple[Box, Mask]]:
        """Yields the largest connected regions: a tight box in `fine`, and the colour's mask."""
        top = first_row // SHRINK
        present = self.blocks[top:] & (1 << colour)
        if not present.any():
            return
        stats = cv2.connectedComponentsWithStats(present)[2][1:]
        for x, y, width, height, _ in (SHRINK * stats[np.argsort(-stats[:, 4])[:most]]).tolist():
            y += SHRINK * top
            mask = self.fine[y : y + height, x : x + width] == colour.value
            left, up, width, height = cv2.boundingRect(mask.view(np.uint8))
            box = slice(y + up, y + up + height), slice(x + left, x + left + width)
            yield box, mask[up : up + height, left : left + width]

    def around(self, box: Box, margin: int) -> NDArray[np.intp]:
        """Counts the labels of each colour in the box, or within `margin` labels of it."""
        rows, columns = (slice(max(side.start - margin, 0), side.stop + margin) for side in box)
        return np.bincount(self.fine[rows, columns].ravel(), minlength=len(_PALETTE))

    def is_cut(self, box: Box) -> bool:
        """Whether the box touches an edge of the picture."""
        sides = zip(box, self.fine.shape, strict=True)
        return any(side.start == 0 or side.stop == size for side, size in sides)

    def painted(self) -> Image:
        return np.asarray(_PALETTE[self.fine])
