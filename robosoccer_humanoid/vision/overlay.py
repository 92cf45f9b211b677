"""Label images with the percepts drawn on them, for people to look at."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from robosoccer_core.errors import explaining_os_errors
from robosoccer_core.frame import Image
from robosoccer_core.geometry import Vec
from robosoccer_humanoid.cognition.field import BALL_RADIUS
from robosoccer_humanoid.vision import yuyv
from robosoccer_humanoid.vision.pipeline import CameraFrame, VisionResult

_SIZE = (640, 480)
_INK, _LINE_INK = (255, 0, 255), (0, 0, 255)
_STEPS = np.linspace(0, 1, 20)[:, None]


def overlay(result: VisionResult, camera: str) -> Image:
    seen, findings = result.percepts, result.cameras[camera]
    image = cv2.resize(findings.labels.painted(), _SIZE, interpolation=cv2.INTER_NEAREST)
    scale = np.divide(_SIZE, (findings.view.width, findings.view.height))

    def visible(places: Any, height: float = 0.0) -> Any:
        points = np.insert(np.reshape(places, (-1, 2)), 2, height, axis=1)
        pixels = (findings.view.pixels(points) + 0.5) * scale
        return pixels[((pixels >= 0) & (pixels < _SIZE)).all(axis=1)].astype(np.int32)

    def write(text: str, x: int, y: int) -> None:
        for ink, thickness in (((0, 0, 0), 3), ((255, 255, 255), 1)):
            cv2.putText(image, text, (x, y), cv2.FONT_HERSHEY_SIMPLEX, 0.5, ink, thickness)

    for start, end in np.array(seen.lines):
        cv2.polylines(image, [visible(start + _STEPS * (end - start))], False, _LINE_INK, 2)
    marks: dict[str, tuple[Vec | None, ...]] = {
        "ball": (seen.ball,),
        "post": seen.posts,
        "corner": seen.corners,
        "spot": (seen.spot,),
        "robot": seen.robots,
    }
    for name, places in marks.items():
        for place in filter(None, places):
            for x, y in visible(place, BALL_RADIUS * (name == "ball")).tolist():
                cv2.circle(image, (x, y), 10, _INK, 2)
                write(f"{name} {place.length:.2f} m", x + 14, y + 16)
    if findings.refused_balls:
        write(f"not a ball: {', '.join(findings.refused_balls)}", 8, 20)
    return np.asarray(image, np.uint8)


def save_sheet(path: Path, shots: Mapping[str, CameraFrame], result: VisionResult) -> None:
    """Saves a PNG with a row for each camera: its picture, and then its overlay."""
    rows = [
        np.hstack((cv2.resize(yuyv.to_bgr(shot.picture), _SIZE), overlay(result, camera)))
        for camera, shot in shots.items()
    ]
    with explaining_os_errors(f"cannot write {path}", "choose another folder"):
        path.write_bytes(cv2.imencode(".png", np.vstack(rows))[1].tobytes())
