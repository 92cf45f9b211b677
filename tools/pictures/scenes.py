"""Pictures that the simulator renders, and what the software makes of them."""

import io
import math
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

import cv2
import numpy as np
import PIL.Image

from robosoccer_core.camera_model import pitch_corners
from robosoccer_core.frame import Frame, Image
from robosoccer_core.geometry import Vec
from robosoccer_core.identity import RobotId
from robosoccer_core.plates import Disc, PlatePattern, load_plates
from robosoccer_core.plugins import PLATES
from robosoccer_core.settings import load_settings
from robosoccer_core.world import Ball, Robot, World
from robosoccer_eval.lockstep import LockstepMatch
from robosoccer_eval.match_plot import draw_match, record
from robosoccer_sim.renderer import Renderer
from robosoccer_vision.detector import Detector
from robosoccer_vision.detectors.threshold import ThresholdDetector
from robosoccer_vision.detectors.threshold.blobs import find_blobs
from robosoccer_vision.overlay import draw_overlay

_WHITE, _INK = (255, 255, 255), (50, 50, 50)
_PLACES = {
    "blue_0": (-0.3, 0.4, -0.3),
    "blue_1": (-1.2, -0.1, 0.2),
    "yellow_0": (0.4, -0.5, 2.0),
    "yellow_1": (1.15, 0.2, math.pi),
}
"""Each robot's x and y in m, and heading in rad."""
POSITION = World(
    0.0,
    0,
    Ball(Vec(0.25, 0.3)),
    tuple(Robot(RobotId.parse(name), Vec(x, y), h) for name, (x, y, h) in _PLACES.items()),
)


def small_png(image: Image) -> bytes:
    """Returns a BGR picture as a PNG of 256 colours."""
    file = io.BytesIO()
    picture = PIL.Image.fromarray(image[..., ::-1]).quantize(method=PIL.Image.Quantize.FASTOCTREE)
    picture.save(file, "PNG", optimize=True)
    return file.getvalue()


def _ink(colour: str) -> tuple[int, ...]:
    """Returns `#rrggbb` as blue, green and red."""
    return tuple(bytes.fromhex(colour[1:])[::-1])


def _captioned(image: Image, caption: str, size: float = 0.6) -> Image:
    framed = cv2.copyMakeBorder(image, 26, 6, 6, 6, cv2.BORDER_CONSTANT, value=_WHITE)
    cv2.putText(framed, caption, (6, 19), cv2.FONT_HERSHEY_SIMPLEX, size, _INK, 1, cv2.LINE_AA)
    return framed


def _four_steps(steps: Mapping[str, Image]) -> bytes:
    panels = [
        _captioned(cv2.resize(image, (480, 360), interpolation=cv2.INTER_AREA), f"{number}. {name}")
        for number, (name, image) in enumerate(steps.items(), start=1)
    ]
    sheet = np.vstack([np.hstack(panels[:2]), np.hstack(panels[2:])])
    return cv2.imencode(".jpg", sheet, [cv2.IMWRITE_JPEG_QUALITY, 80])[1].tobytes()


def plates() -> bytes:
    rows = []
    for name in PLATES.built_in:
        pattern = load_plates(name)
        robots = [robot for robot in pattern.robots() if robot.number < 2]
        row = [_captioned(_plate(pattern, robot), f"{name}: {robot}", 0.5) for robot in robots]
        rows.append(np.hstack(row + [np.full_like(row[0], 255)] * (4 - len(row))))
    return small_png(np.vstack(rows))


def _plate(pattern: PlatePattern, robot: RobotId) -> Image:
    side = 600  # px, before it is shrunk to smooth its edges
    image = np.full((side, side, 3), 225, np.uint8)
    scale = 0.9 * side / max(pattern.size)

    def pixel(point: Vec) -> tuple[int, int]:
        return round(side / 2 + point.x * scale), round(side / 2 - point.y * scale)

    for shape in pattern.shapes(robot):
        ink = _ink(pattern.inks[shape.colour])
        if isinstance(shape, Disc):
            cv2.circle(image, pixel(shape.centre), round(shape.radius * scale), ink, -1)
        else:
            half = Vec(shape.length / 2, shape.width / 2)
            cv2.rectangle(image, pixel(shape.centre - half), pixel(shape.centre + half), ink, -1)
    return cv2.resize(image, (130, 130), interpolation=cv2.INTER_AREA)


def calibration() -> bytes:
    settings = load_settings().changed({"rendering.tilt": 0.1, "rendering.roll": 0.04})
    frame = Renderer(settings).render(POSITION)
    detector = Detector(settings)
    seen = detector.detect(Frame(frame, 0.0, 0))
    camera, pitch = detector.camera, settings.pitch

    corners = frame.copy()
    for x, y in np.round(camera.to_pixels(pitch_corners(pitch))).astype(int).tolist():
        cv2.circle(corners, (x, y), 12, (255, 255, 0), 3, cv2.LINE_AA)
    reach = 0.56 * pitch.length
    xs, ys = np.meshgrid(np.linspace(-reach, reach, 640), np.linspace(reach, -reach, 480) * 0.75)
    sources = camera.to_pixels(np.column_stack([xs.ravel(), ys.ravel()])).reshape(480, 640, 2)
    return _four_steps(
        {
            "The camera's frame": frame,
            "The corners that it finds": corners,
            "The floor, in metres": cv2.remap(frame, sources.astype("f"), None, cv2.INTER_LINEAR),
            "The overlay": draw_overlay(frame, seen, camera, settings),
        }
    )


def threshold() -> bytes:
    """The stages of the threshold detector, on the middle of a frame."""
    settings = load_settings().changed({"detector.method": "threshold"})
    frame = Renderer(settings).render(POSITION)
    detector = Detector(settings)
    seen = detector.detect(Frame(frame, 0.0, 0))
    masks, moments = np.zeros_like(frame), np.zeros_like(frame)
    for name, mask in ThresholdDetector(settings, None)._threshold(frame).items():
        ink = _ink({"ball": "#ff3020", **PlatePattern.inks}[name])
        masks[mask > 0] = ink
        contours, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
        cv2.drawContours(moments, contours, -1, ink)
        for blob in find_blobs(mask, lambda pixels: pixels):
            moments[round(blob.centre.imag), round(blob.centre.real)] = _WHITE
    steps = {
        "Part of a frame": frame,
        "Blur, and threshold in HSV": masks,
        "Contours, and centres from moments": moments,
        "Marks give number and heading": draw_overlay(frame, seen, detector.camera, settings),
    }
    x, y = np.round(detector.camera.to_pixels([(-0.58, 0.75)])[0]).astype(int)
    return _four_steps({name: image[y : y + 150, x : x + 200] for name, image in steps.items()})


def match_plot() -> bytes:
    match = LockstepMatch(load_settings().changed({"teams.away": "utility"}), seed=1)
    return small_png(draw_match(record(match, 12), match.settings, panels=2))


def walk() -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        strip = Path(folder, "walk.png")
        command = f"-m robosoccer_cli humanoid walk --headless --duration 4 --film {strip}"
        subprocess.run([sys.executable, *command.split()], check=True, stdout=subprocess.DEVNULL)
        sheet = cv2.imread(str(strip))
    row = len(sheet) // 5
    return small_png(sheet[2 * row : 3 * row])


SCENES = {
    "plates.png": plates,
    "calibration.jpg": calibration,
    "threshold.jpg": threshold,
    "plot.png": match_plot,
    "walk.png": walk,
}
