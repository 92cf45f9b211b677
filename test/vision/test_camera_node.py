"""The camera node outlasts unplugging. There is no camera here, so the source is a stand-in."""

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

    def seek(self, number):
        raise NotImplementedError


def test_a_camera_that_comes_back_is_opened_again(tmp_path, monkeypatch):
    attempts, closed, seen = itertools.count(), [], queue.Queue()

    def open_source(_):
        attempt = next(attempts)
        if attempt not in (0, 2):
            raise UserError("it is not there")
        return Webcam(f"plugged in at {attempt}", closed)

    monkeypatch.setattr(camera, "open_source", open_source)
    arguments = ["--ros-args", "-p", "camera.source:=/dev/video0"]
    with contextlib.ExitStack() as stack:
        domain = stack.enter_context(own_domain())
        for name, value in dds_environment(domain).items():
            monkeypatch.setenv(name, value)
        stack.enter_context(running(lambda: [camera.CameraNode(seen.put)], arguments))
        names = [seen.get(timeout=PATIENCE).name for _ in range(4)]
    assert names == ["plugged in at 0"] * 2 + ["plugged in at 2"] * 2
    assert closed == ["plugged in at 0", "plugged in at 2"]
