"""Checks a V4L2 device and sets its controls.

OpenCV cannot do this: it hides why a device failed, and cannot choose PAL or NTSC on Linux.
The numbers are those of linux/videodev2.h.
"""

import errno
import fcntl
import os
import struct
from contextlib import suppress
from enum import IntEnum
from pathlib import Path

from robosoccer_core.errors import UserError
from robosoccer_core.settings.vision import CameraControls


class V4l2(IntEnum):
    VIDIOC_QUERYCAP = 0x80685600
    VIDIOC_REQBUFS = 0xC0145608
    VIDIOC_S_STD = 0x40085618
    VIDIOC_S_CTRL = 0xC008561C
    VIDIOC_QUERYCTRL = 0xC0445624
    VIDIOC_S_INPUT = 0xC0045627
    V4L2_CID_AUTO_WHITE_BALANCE = 0x98090C
    V4L2_CID_AUTOGAIN = 0x980912
    V4L2_CID_GAIN = 0x980913
    V4L2_CID_WHITE_BALANCE_TEMPERATURE = 0x98091A
    V4L2_CID_EXPOSURE_AUTO = 0x9A0901
    V4L2_CID_EXPOSURE_ABSOLUTE = 0x9A0902
    V4L2_STD_PAL = 0xFF
    V4L2_STD_NTSC = 0xB000


_CAPTURES = 0x1 | 0x1000  # V4L2_CAP_VIDEO_CAPTURE, with one plane or several
_DEVICE_CAPS_AT = 88  # bytes into struct v4l2_capability
_LIMITS_AT = 40  # bytes into struct v4l2_queryctrl
_NO_BUFFERS = struct.pack("5I", 0, 1, 1, 0, 0)  # of the capture type, memory-mapped
_EXPOSURE_UNIT = 1e-4  # s
_MANUAL_EXPOSURE = 1


def prepare(device: str, controls: CameraControls) -> None:
    """Sets the controls. The device keeps them for whoever opens it next."""
    try:
        handle = os.open(device, os.O_RDWR | os.O_NONBLOCK | os.O_NOCTTY)
        try:
            _check_free_camera(handle)
            _apply(handle, controls, device)
        finally:
            os.close(handle)
    except OSError as error:
        raise UserError(f"The camera {device} {_diagnosis(error)}.") from None


def _diagnosis(error: OSError) -> str:
    present = ", ".join(sorted(map(str, Path("/dev").glob("video*")))) or "none"
    if error.errno in (errno.ENOENT, errno.ENODEV, errno.ENXIO):
        return f"is not there. Plug it in, or set camera.source to another (found: {present})"
    if error.errno in (errno.EACCES, errno.EPERM):
        return "is not yours to use. Run `sudo usermod -aG video $USER`, then log in again"
    if error.errno == errno.EBUSY:
        return "is busy. Close the program that is using it; `fuser -v` on the device names it"
    if error.errno in (errno.ENOTTY, errno.EINVAL):
        return f"is not a V4L2 device that captures pictures. Choose another (found: {present})"
    return f"does not answer: {error.strerror}. Unplug it and plug it in again"


def _check_free_camera(handle: int) -> None:
    capability = fcntl.ioctl(handle, V4l2.VIDIOC_QUERYCAP, bytes(104))
    if not struct.unpack_from("I", capability, _DEVICE_CAPS_AT)[0] & _CAPTURES:
        raise OSError(errno.ENOTTY, "")  # a webcam's second device, which carries only metadata
    try:
        fcntl.ioctl(handle, V4l2.VIDIOC_REQBUFS, _NO_BUFFERS)
    except OSError as error:
        if error.errno == errno.EBUSY:
            raise


def _apply(handle: int, controls: CameraControls, device: str) -> None:
    for name in ("input", "standard", "exposure", "gain", "white_balance"):
        value = getattr(controls, name)
        if value == CameraControls.model_fields[name].default:
            continue
        refusal = f"The camera {device} refuses camera.controls.{name} = {value}"
        try:
            _set(handle, name, controls)
        except OSError as error:
            raise UserError(
                f"{refusal} ({error.strerror}). Leave it out, or see what the device offers "
                f"with `v4l2-ctl --all --list-inputs`."
            ) from None
        except ValueError as limits:
            raise UserError(f"{refusal}. Choose a value from {limits}.") from None


def _set(handle: int, name: str, controls: CameraControls) -> None:
    if name == "input":
        fcntl.ioctl(handle, V4l2.VIDIOC_S_INPUT, struct.pack("i", controls.input))
    elif name == "standard":
        standard = V4l2.V4L2_STD_PAL if controls.standard == "pal" else V4l2.V4L2_STD_NTSC
        fcntl.ioctl(handle, V4l2.VIDIOC_S_STD, struct.pack("Q", standard))
    elif name == "exposure":
        _disable_automatic(handle, V4l2.V4L2_CID_EXPOSURE_AUTO, _MANUAL_EXPOSURE)
        _set_control(handle, V4l2.V4L2_CID_EXPOSURE_ABSOLUTE, controls.exposure, _EXPOSURE_UNIT)
    elif name == "gain":
        _disable_automatic(handle, V4l2.V4L2_CID_AUTOGAIN)
        _set_control(handle, V4l2.V4L2_CID_GAIN, controls.gain)
    else:
        _disable_automatic(handle, V4l2.V4L2_CID_AUTO_WHITE_BALANCE)
        _set_control(handle, V4l2.V4L2_CID_WHITE_BALANCE_TEMPERATURE, controls.white_balance)


def _disable_automatic(handle: int, control: V4l2, off: int = 0) -> None:
    with suppress(OSError):  # not every camera has an automatic mode
        fcntl.ioctl(handle, V4l2.VIDIOC_S_CTRL, struct.pack("Ii", control, off))


def _set_control(handle: int, control: V4l2, value: float, unit: float = 1.0) -> None:
    """Sets a control within its limits, as drivers clamp a value without a word."""
    description = fcntl.ioctl(handle, V4l2.VIDIOC_QUERYCTRL, struct.pack("I64x", control))
    low, high = struct.unpack_from("ii", description, _LIMITS_AT)
    steps = round(value / unit)
    if not low <= steps <= high:
        raise ValueError(f"{low * unit:g} to {high * unit:g}")
    fcntl.ioctl(handle, V4l2.VIDIOC_S_CTRL, struct.pack("Ii", control, steps))
