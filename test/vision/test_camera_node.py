"""The camera node outlasts unplugging and damage. The webcam here is a stand-in."""

import contextlib
import itertools
import queue
import time

import numpy as np
from support.graph import PATIENCE, own_domain

from robosoccer_bringup.domain import dds_environment
from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.ros.process import running
from robosoccer_vision.image_files import write_image
from robosoccer_vision.nodes import camera
from robosoccer_vision.sources import FrameSource


class Webcam(FrameSource):
    """Gives two frames, and is then unplugged."""

    live = True

    def __init__(self, name, closed):
        self._frames = [Frame(np.zeros((2, 2, 3), np.uint8), time.time(), n, name) for n in (1, 0)]
        self.close = lambda: closed.append(name)

    def read(self):
        if not self._frames:
            raise UserError("unplugged")
        return self._frames.pop()


def names_of_frames(source, count, monkeypatch):
    seen, arguments = queue.Queue(), ["--ros-args", "-p", f"camera.source:={source}"]
    with contextlib.ExitStack() as stack:
        domain = stack.enter_context(own_domain())
        for name, value in dds_environment(domain).items():
            monkeypatch.setenv(name, value)
        stack.enter_context(running(lambda: [camera.CameraNode(seen.put)], arguments))
        return [seen.get(timeout=PATIENCE).name for _ in range(count)]


def test_a_folder_plays_round_and_round_past_a_damaged_frame(tmp_path, monkeypatch):
    monkeypatch.setattr(camera, "_LONGEST_DROP", 0.0)  # so that no late frame is left out
    for name in ("1.png", "3.png"):
        write_image(tmp_path / name, np.zeros((2, 2, 3), np.uint8))
    (tmp_path / "2.png").write_bytes(bytes(99))
    assert names_of_frames(tmp_path, 4, monkeypatch) == ["1.png", "3.png"] * 2


def test_a_camera_that_comes_back_is_opened_again(monkeypatch):
    attempts, closed = itertools.count(), []

    def open_source(*_):
        attempt = next(attempts)
        if attempt not in (0, 2):
            raise UserError("it is not there")
        return Webcam(f"plugged in at {attempt}", closed)

    monkeypatch.setattr(camera, "open_source", open_source)
    names = names_of_frames("/dev/video0", 4, monkeypatch)
    assert names == ["plugged in at 0"] * 2 + ["plugged in at 2"] * 2
    assert closed == ["plugged in at 0", "plugged in at 2"]
