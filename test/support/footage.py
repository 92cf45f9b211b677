"""Real, model-labelled footage: loading it, altering it, and scoring detections against it."""

import json
import math
import os
from collections import Counter
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
import pytest

from robosoccer_core.frame import Frame
from robosoccer_core.settings import load_settings
from robosoccer_vision.detector import Detector
from robosoccer_vision.plates.dots import MARKERS

_SHARED = Path(__file__).parents[3] / "shared"
FOOTAGE = Path(os.environ.get("ROBOSOCCER_FOOTAGE") or _SHARED / "footage")
needs_footage = pytest.mark.usefixtures("footage")

_PLATE_PX, _BALL_PX, _HEADING_DEG = 8.0, 6.0, 25.0


def real_footage(name=""):
    """Its path. Where `../shared` exists or a folder was named, footage that is missing fails."""
    if not (FOOTAGE / name).exists():
        if _SHARED.is_dir() or os.environ.get("ROBOSOCCER_FOOTAGE"):
            pytest.fail(f"the real footage {FOOTAGE / name} is missing")
        pytest.skip("the footage cannot be distributed; set ROBOSOCCER_FOOTAGE")
    return FOOTAGE / name


class Alteration(NamedTuple):
    """Another camera: its pixels' values, then its size, roll and zoom."""

    recolour: Callable = lambda image: image
    size: tuple[int, int] | None = None
    degrees: float = 0.0
    zoom: float = 1.0

    def apply(self, image):
        """The new picture, and the affine map from it back to the old one."""
        height, width = image.shape[:2]
        turn = cv2.getRotationMatrix2D((width / 2, height / 2), self.degrees, self.zoom)
        if self.degrees or self.zoom != 1:
            image = cv2.warpAffine(image, turn, (width, height), borderMode=cv2.BORDER_REPLICATE)
        size = self.size or (width, height)
        sx, sy = size[0] / width, size[1] / height
        stretch = np.array([[sx, 0, (sx - 1) / 2], [0, sy, (sy - 1) / 2]])
        back = cv2.invertAffineTransform(stretch @ np.vstack([turn, (0, 0, 1)]))
        return self.recolour(cv2.resize(image, size)), back


def gain(blue, green, red):
    return lambda image: cv2.transform(image, np.diag([blue, green, red]))


def gamma(power):
    return lambda image: cv2.LUT(image, (255 * np.linspace(0, 1, 256) ** power).astype(np.uint8))


def saturation(factor):
    return lambda image: cv2.transform(image, factor * np.eye(3) + (1 - factor) / 3)


def blur(sigma):
    return lambda image: cv2.GaussianBlur(image, (0, 0), sigma)


def noise(deviation):
    def add(image):
        grain = np.random.default_rng(0).standard_normal(image.shape, np.float32)
        return cv2.add(image, grain * deviation, dtype=cv2.CV_8U)

    return add


def jpeg(quality):
    def compress(image):
        data = cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, quality])[1]
        return cv2.imdecode(data, cv2.IMREAD_COLOR)

    return compress


def settings_for(labels):
    return _settings("2v2" if labels["plate"] == "dots" else "1v1")


_settings = cache(load_settings)


def labelled_sets(under=""):
    """Each camera's folder and labels."""
    paths = real_footage(under).glob("*/labels.json")
    sets = {path.parent: json.loads(path.read_text()) for path in paths}
    assert sets, f"{FOOTAGE / under} holds no labelled footage"
    return {folder: sets[folder] for folder in sorted(sets) if sets[folder].get("frames")}


class Score:
    def __init__(self):
        self.counts = Counter()
        self.mistakes = []

    def share(self, kind):
        return self.counts[f"right {kind}"] / self.counts[kind]

    def add(self, name, truth, seen, back):
        def place(thing):
            return back @ (*thing.pixel, 1)

        def error_deg(robot, plate):
            x, y = back[:, :2] @ (math.cos(robot.image_heading), -math.sin(robot.image_heading))
            return abs(math.remainder(math.degrees(math.atan2(-y, x)) - plate["heading_deg"], 360))

        spare = list(seen.robots)
        for plate in truth["robots"]:
            near = [robot for robot in spare if math.dist(place(robot), plate["xy"]) <= _PLATE_PX]
            spare = [robot for robot in spare if robot not in near[:1]]
            right = any(
                robot.id.team == plate["team"]
                and plate.get("marker") in (None, MARKERS[robot.id.number])
                and (plate["heading_deg"] is None or error_deg(robot, plate) <= _HEADING_DEG)
                for robot in near
            )
            self.counts["wrong teams"] += any(robot.id.team != plate["team"] for robot in near)
            self._count("plates", right, f"{name}: {'misread' if near else 'missed'} {plate}")
        found = bool(seen.ball and truth["ball"])
        found = found and math.dist(place(seen.ball), truth["ball"]) <= _BALL_PX
        if truth["ball"]:
            self._count("balls", found, f"{name}: missed the ball at {truth['ball']}")
        for phantom in spare + ([seen.ball] if seen.ball and not found else []):
            self._count("phantoms", False, f"{name}: nothing is at {phantom}")

    def _count(self, kind, right, mistake):
        self.counts.update({kind: 1, f"right {kind}": int(right)})
        if not right:
            self.mistakes.append(mistake)


def score(alteration, under=""):
    """Detects in every labelled frame, given only the plates' style."""
    result = Score()
    for folder, labels in labelled_sets(under).items():
        detector = Detector(settings_for(labels), stills=True)
        for name, truth in labels["frames"].items():
            image, back = alteration.apply(cv2.imread(str(folder / name)))
            result.add(f"{folder.name}/{name}", truth, detector.detect(Frame(image, 0, 0)), back)
        result._count("pitches", not detector.pitch_problem, f"{folder.name}: no pitch")
    return result
