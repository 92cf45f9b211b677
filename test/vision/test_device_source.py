"""The device source, with stand-ins for the kernel's driver and OpenCV's capture."""

import errno
import os
import queue
import struct
import subprocess
import time

import cv2
import numpy as np
import pytest

from robosoccer_core.errors import UserError
from robosoccer_core.settings.vision import Camera
from robosoccer_vision.sources import _device, _v4l2, open_source
from robosoccer_vision.sources._v4l2 import V4l2


class Driver:
    def __init__(self):
        self.told, self.refusals, self.capabilities = [], {}, 1
        self.buffers = queue.Queue()  # each frame's monotonic time, or None once unplugged
        self.waiting = queue.Queue()

    def ioctl(self, _, request, argument):
        if request in self.refusals:
            raise OSError(self.refusals[request], os.strerror(self.refusals[request]))
        if request == V4l2.VIDIOC_QUERYCAP:
            return struct.pack("88xI12x", self.capabilities)
        if request == V4l2.VIDIOC_QUERYCTRL:
            return struct.pack("40xii20x", 3, 6500)
        if request == V4l2.VIDIOC_S_CTRL:
            self.told.append(struct.unpack("Ii", argument))
        elif request != V4l2.VIDIOC_REQBUFS:
            self.told.append((request, int.from_bytes(argument, "little")))
        return argument

    def isOpened(self):  # noqa: N802
        return True

    def set(self, *_):
        return True

    def get(self, what):
        return 1000 * self.stamp if what == cv2.CAP_PROP_POS_MSEC else 25.0

    def grab(self):
        self.waiting.put(True)
        self.stamp = self.buffers.get()
        return self.stamp is not None

    def retrieve(self):
        return True, np.zeros((4, 4, 3), np.uint8)

    def release(self):
        self.told.append("released")


@pytest.fixture
def terminal():
    ends = os.openpty()
    yield os.ttyname(ends[1])
    for end in ends:
        os.close(end)


@pytest.fixture
def driver(monkeypatch):
    driver = Driver()
    monkeypatch.setattr(_v4l2.fcntl, "ioctl", driver.ioctl)
    monkeypatch.setattr(cv2, "VideoCapture", lambda *_: driver)
    monkeypatch.setattr(_device, "_CLOSE_WAIT", 0.01)
    yield driver
    driver.buffers.put(None)


def test_the_numbers_are_the_kernels():
    facts = [f"{name.name} == {name.value}u" for name in V4l2] + [
        f"offsetof(struct v4l2_capability, device_caps) == {_v4l2._DEVICE_CAPS_AT}",
        f"offsetof(struct v4l2_queryctrl, minimum) == {_v4l2._LIMITS_AT}",
        f"(V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE) == {_v4l2._CAPTURES}",
        f"V4L2_EXPOSURE_MANUAL == {_v4l2._MANUAL_EXPOSURE}",
    ]
    program = "#include <stddef.h>\n#include <linux/videodev2.h>\n"
    program += "".join(f'_Static_assert({fact}, "{fact}");\n' for fact in facts)
    run = subprocess.run(
        ["cc", "-fsyntax-only", "-xc", "-"], input=program, text=True, capture_output=True
    )
    assert run.returncode == 0, run.stderr


def test_a_missing_device_and_one_that_is_no_camera_are_named(tmp_path, terminal):
    with pytest.raises(UserError, match="video7 is not there"):
        _device.Device(Camera(source=str(tmp_path / "video7")))
    with pytest.raises(UserError, match=f"{terminal} is not a V4L2 device"):
        open_source(Camera(source=terminal))


@pytest.mark.parametrize(
    ("call", "number", "message"),
    [
        (V4l2.VIDIOC_REQBUFS, errno.EBUSY, "is busy"),
        (V4l2.VIDIOC_QUERYCAP, errno.EACCES, "usermod -aG video"),
        (V4l2.VIDIOC_S_STD, errno.ENODATA, "refuses camera.controls.standard = pal"),
    ],
)
def test_a_refusal_names_its_remedy(driver, terminal, call, number, message):
    driver.refusals[call] = number
    with pytest.raises(UserError, match=message):
        open_source(Camera(source=terminal, controls={"standard": "PAL"}))


def test_controls_are_set_after_their_automatic_modes_are_stopped(driver, terminal):
    controls = {"input": 1, "standard": "ntsc", "exposure": 0.01, "white_balance": 4000}
    open_source(Camera(source=terminal, controls=controls)).close()
    assert driver.told[:6] == [
        (V4l2.VIDIOC_S_INPUT, 1),
        (V4l2.VIDIOC_S_STD, V4l2.V4L2_STD_NTSC),
        (V4l2.V4L2_CID_EXPOSURE_AUTO, 1),
        (V4l2.V4L2_CID_EXPOSURE_ABSOLUTE, 100),
        (V4l2.V4L2_CID_AUTO_WHITE_BALANCE, 0),
        (V4l2.V4L2_CID_WHITE_BALANCE_TEMPERATURE, 4000),
    ]
    with pytest.raises(UserError, match=r"gain = 0\. Choose a value from 3 to 6500"):
        open_source(Camera(source=terminal, controls={"gain": 0}))


def test_a_slow_reader_gets_the_newest_frame_stamped_at_capture(driver, terminal, monkeypatch):
    monkeypatch.setattr(_device, "_OLDEST", 3600)
    with open_source(Camera(source=terminal)) as source:
        monotonic, wall = time.monotonic(), time.time()
        for age in (30, 20, 10):
            driver.buffers.put(monotonic - age)
        for _ in range(4):
            driver.waiting.get(timeout=30)
        frame = source.read()
        assert (source.live, source.fps, frame.number) == (True, 25, 2)
        assert frame.stamp == pytest.approx(wall - 10, abs=2)
    assert source.read() is None


def test_a_buffer_stamped_by_another_clock_gets_the_time_of_arrival(driver, terminal):
    with open_source(Camera(source=terminal)) as source:
        before = time.time()
        driver.buffers.put(before)
        assert before <= source.read().stamp <= time.time()


def test_a_silent_or_unplugged_camera_does_not_hang(driver, terminal, monkeypatch):
    monkeypatch.setattr(_device, "_FIRST_FRAME_WAIT", 0.01)
    monkeypatch.setattr(_device, "_FRAME_WAIT", 3600)
    with open_source(Camera(source=terminal)) as source:
        with pytest.raises(UserError, match="sending no frames"):
            source.read()
        driver.buffers.put(None)
        with pytest.raises(UserError, match="sending no frames"):
            source.read()
    assert driver.told == ["released"]
