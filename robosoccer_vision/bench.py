"""The detector's speed and memory, beside the method of the papers that it replaces."""

import gc
import itertools
import math
import time
import tracemalloc
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import cv2
import numpy as np

from robosoccer_core.camera_model import CameraModel
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame, Image
from robosoccer_core.settings import Settings
from robosoccer_vision.calibration.samples import in_range, to_hsv
from robosoccer_vision.detector import Detector

_ROUNDS = 5
_MEMORY_FRAMES = 10_000
_HSV_RANGES = {
    "red": (170, 90, 70, 180, 255, 255),
    "yellow": (22, 70, 120, 38, 255, 255),
    "blue": (80, 60, 100, 115, 255, 255),
    "pink": (150, 60, 120, 170, 255, 255),
    "green": (45, 70, 120, 75, 255, 255),
}


class BaselineMethod:
    """The papers' method: undistort, blur, convert to HSV, then mask, trace and weigh five colours.

    It stops at the blobs' centres, so it does less than the `threshold` detector.
    """

    def __init__(self, camera: CameraModel) -> None:
        matrix, terms = camera.matrix, np.array(camera.distortion)
        self._maps = cv2.initUndistortRectifyMap(
            matrix, terms, np.eye(3), matrix, camera.size, cv2.CV_16SC2
        )

    def detect(self, frame: Frame) -> dict[str, list[tuple[float, float]]]:
        straight = cv2.remap(frame.image, *self._maps, cv2.INTER_LINEAR)
        hsv = to_hsv(np.asarray(cv2.GaussianBlur(straight, (5, 5), 0), np.uint8))
        blobs = {}
        for colour, ends in _HSV_RANGES.items():
            mask = in_range(hsv, ends)
            contours, _ = cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
            moments = map(cv2.moments, contours)
            blobs[colour] = [
                (m["m10"] / m["m00"], m["m01"] / m["m00"]) for m in moments if m["m00"]
            ]
        return blobs


def bench_vision(
    frames: Sequence[Frame], settings: Settings, *, memory_frames: int = _MEMORY_FRAMES
) -> dict[str, Any]:
    """Times both methods on consecutive frames of one camera, on one thread.

    Times are mean CPU milliseconds a frame. Tracking includes every wider search that it needed.
    """
    if not frames:
        raise UserError("There are no frames to time. Give a video or a folder of frames.")
    threads = cv2.getNumThreads()
    cv2.setNumThreads(1)
    try:
        return _bench([frame.image for frame in frames], settings, memory_frames)
    finally:
        cv2.setNumThreads(threads)


def _bench(images: list[Image], settings: Settings, memory_frames: int) -> dict[str, Any]:
    tracker, stream = Detector(settings), _ping_pong(images, settings.camera.fps)
    started = time.process_time()
    tracker.detect(next(stream))
    calibration = time.process_time() - started
    methods: dict[str, Callable[[Frame], object]] = {
        "papers": BaselineMethod(tracker.camera).detect,
        "tracking": tracker.detect,
        "full_search": Detector(settings, tracker.camera, stills=True).detect,
    }
    # Taking turns, and keeping each method's best round, evens out other load on the machine.
    ms = dict.fromkeys(methods, math.inf)
    for _ in range(_ROUNDS):
        batch = list(itertools.islice(stream, len(images)))
        for name, detect in methods.items():
            started = time.process_time()
            for frame in batch:
                detect(frame)
            ms[name] = min(ms[name], 1000 * (time.process_time() - started) / len(batch))
    seen = [tracker.detect(frame) for frame in itertools.islice(stream, len(images))]
    return {
        "frames": len(images),
        "size": list(tracker.camera.size),
        "papers_ms": ms["papers"],
        "tracking_ms": ms["tracking"],
        "full_search_ms": ms["full_search"],
        "tracking_speedup": ms["papers"] / ms["tracking"],
        "full_search_speedup": ms["papers"] / ms["full_search"],
        "robots_per_frame": sum(len(found.robots) for found in seen) / len(seen),
        "frames_with_ball": sum(found.ball is not None for found in seen),
        "calibration_s": calibration,
        "pitch_found": tracker.pitch_problem is None,
        "memory_frames": memory_frames,
        "memory_growth_kib": _memory_growth(tracker, itertools.islice(stream, memory_frames))
        / 1024,
    }


def _ping_pong(images: list[Image], fps: float) -> Iterator[Frame]:
    """Yields the images forwards and backwards for ever, so that nothing jumps."""
    for number, image in enumerate(itertools.cycle(images + images[::-1])):
        yield Frame(image, number / fps, number)


def _memory_growth(detector: Detector, frames: Iterator[Frame]) -> int:
    """Returns bytes that Python and NumPy allocated during these frames and still hold."""
    tracemalloc.start()
    try:
        for frame in frames:
            detector.detect(frame)
        gc.collect()
        return tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
