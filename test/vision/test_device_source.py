"""The device source, with stand-ins for the kernel's driver and OpenCV's capture."""

import errno
import os
import queue
import struct
import subprocess
import threading
import time

import cv2
import numpy as np
import pytest
from support.recordings import encoded, holed, number_in, numbered

from robosoccer_core.errors import UserError
from robosoccer_core.settings.vision import Camera
from robosoccer_vision.sources import SourceLog, _device, _live, _v4l2, open_source
from robosoccer_vision.sources._v4l2 import V4l2

YUYV, MJPG = (cv2.VideoWriter.fourcc(*code) for code in ("YUYV", "MJPG"))
SIZE = (cv2.CAP_PROP_FRAME_WIDTH, cv2.CAP_PROP_FRAME_HEIGHT)


class Driver:
    def __init__(self):
        self.modes = {YUYV: {(640, 480): 25}}  # the highest rate, by format and size
        self.asked = {cv2.CAP_PROP_FOURCC: YUYV, cv2.CAP_PROP_CONVERT_RGB: 1}
        self.jpegs = []  # what the buffers hold, in MJPEG
        self.told, self.refusals, self.capabilities = [], {}, 1
        self.buffers = queue.Queue()  # each frame's monotonic time, or None if the wait ran out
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

    def set(self, what, value):
        if what != cv2.CAP_PROP_FOURCC or value in self.modes:
            self.asked[what] = value

    def get(self, what):
        if what == cv2.CAP_PROP_POS_MSEC:
            return 1000 * self.stamp
        rates = self.modes[self.asked[cv2.CAP_PROP_FOURCC]]
        size = tuple(map(self.asked.get, SIZE))
        size = size if size in rates else max(rates)
        given = {**dict(zip(SIZE, size, strict=True)), cv2.CAP_PROP_FPS: rates[size]}
        return (self.asked | given)[what]

    def grab(self):
        self.waiting.put(True)
        self.stamp = self.buffers.get()
        return self.stamp is not None

    def retrieve(self):
        if self.asked[cv2.CAP_PROP_CONVERT_RGB]:
            return True, np.zeros((4, 4, 3), np.uint8)
        if not (data := self.jpegs.pop(0)):
            raise cv2.error("!buf.empty()")
        return True, np.frombuffer(data, np.uint8)[None]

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
    monkeypatch.setattr(_live, "_CLOSE_WAIT", 0.01)
    monkeypatch.setattr(os, "environ", {})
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
        _device.DeviceSource(Camera(source=str(tmp_path / "video7")), SourceLog())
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
    monkeypatch.setattr(_live, "FIRST_FRAME_WAIT", 0.0)
    monkeypatch.setattr(_live, "FRAME_WAIT", 3600)
    with open_source(Camera(source=terminal)) as source:
        with pytest.raises(UserError, match="sending no frames"):
            source.read()
        for _ in range(_device._MOST_FAILED_GRABS):
            driver.buffers.put(None)
        with pytest.raises(UserError, match="sending no frames"):
            source.read()
    assert driver.told == ["released"]


@pytest.mark.parametrize(
    ("modes", "chosen", "warning"),
    [
        ({YUYV: {(1280, 720): 30}, MJPG: {(1280, 720): 30}}, YUYV, ""),
        ({YUYV: {(1280, 720): 10}, MJPG: {(1280, 720): 30}}, MJPG, ""),
        ({YUYV: {(640, 480): 30}, MJPG: {(1280, 720): 30}}, MJPG, ""),
        ({YUYV: {(1280, 720): 10}, MJPG: {(640, 480): 30}}, YUYV, ""),
        ({YUYV: {(640, 480): 30}}, YUYV, "gives 640x480, not 1280x720"),
    ],
)
def test_mjpeg_is_used_if_it_mends_the_size_or_the_rate(driver, terminal, modes, chosen, warning):
    driver.modes, said = modes, []
    camera = Camera(source=terminal, width=1280, height=720, fps=30)
    open_source(camera, SourceLog(said.append)).close()
    assert driver.get(cv2.CAP_PROP_FOURCC) == chosen
    assert [warning in text for text in said] == [True] * bool(warning)


def test_empty_and_damaged_buffers_are_skipped_and_counted(driver, terminal):
    driver.modes = {YUYV: {(320, 240): 30}, MJPG: {(640, 480): 30}}
    sound, log = encoded(".jpg", numbered(7)), SourceLog()
    driver.jpegs = [b"", holed(sound), sound[:-99], sound + bytes(99)]
    with open_source(Camera(source=terminal), log) as source:
        for _ in range(4):
            driver.buffers.put(time.monotonic())
        frame = source.read()
    assert (number_in(frame.image), frame.number, log.skipped) == (7, 3, 3)


def test_a_camera_that_is_slow_to_start_is_waited_for(driver, terminal):
    for stamp in [None] * (_device._MOST_FAILED_GRABS + 1) + [time.monotonic()]:
        driver.buffers.put(stamp)
    with open_source(Camera(source=terminal)) as source:
        assert source.read().number == 0
    assert os.environ["OPENCV_VIDEOIO_V4L_SELECT_TIMEOUT"] == "1"


def test_a_stalled_camera_is_let_go_before_it_can_be_reopened(driver, terminal, monkeypatch):
    monkeypatch.setattr(_live, "_CLOSE_WAIT", 3600)
    source = open_source(Camera(source=terminal))
    driver.waiting.get(timeout=30)
    threading.Timer(0.1, driver.buffers.put, [None]).start()
    source.close()
    assert driver.told == ["released"]
