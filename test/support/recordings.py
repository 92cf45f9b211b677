"""Videos and bags by independent writers, whose frames show their own numbers."""

from fractions import Fraction
from typing import NamedTuple

import av
import cv2
import numpy as np
from rosbags.rosbag2 import StoragePlugin, Writer
from rosbags.typesys import Stores, get_typestore

from robosoccer_core.settings.vision import Camera
from robosoccer_vision.sources import SourceLog, open_source

EPOCH = 1_700_000_000  # s; when a bag begins
KEY_FRAME_EVERY = 10
STEADY = [40 * number for number in range(30)]  # ms

_STORE = get_typestore(Stores.ROS2_JAZZY)
_LEVELS_A_NUMBER = 8
_GRAIN = np.random.default_rng(0).integers(0, 256, (48, 96, 3), np.uint8)


def numbered(number):
    """Its top is a grey that tells the number. The grain below gives a codec something to store."""
    image = np.full((64, 96, 3), _LEVELS_A_NUMBER * number, np.uint8)
    image[16:] = np.roll(_GRAIN, number, axis=1)
    return image


def number_in(image):
    return round(image[:8].mean() / _LEVELS_A_NUMBER)


def encoded(suffix, image):
    return cv2.imencode(suffix, image[..., 0] if suffix == ".pgm" else image)[1].tobytes()


def holed(data):
    """With its third quarter zeroed, as by a bad sector or a lost packet."""
    quarter = len(data) // 4
    return data[: 2 * quarter] + bytes(quarter) + data[3 * quarter :]


def opened(source, log=None):
    return open_source(Camera(source=str(source), fps=10), log)


class Reading(NamedTuple):
    frames: list
    skipped: int
    said: str


def read_all(path):
    said = []
    with opened(path, log := SourceLog(said.append)) as source:
        return Reading(list(iter(source.read, None)), log.skipped, "\n".join(said))


def write_video(path, codec, times=STEADY, picture=numbered, rotation=0):
    """With a frame at each of these milliseconds."""
    tick = Fraction(1, 25 if times == STEADY else 1000)
    options = {"x265-params": "log-level=none:scenecut=0", "x264-params": "scenecut=0"}
    with av.open(str(path), "w") as file:
        stream = file.add_stream(codec, 25, options)
        stream.height, stream.width = picture(0).shape[:2]
        stream.pix_fmt = "yuvj420p" if codec == "mjpeg" else "yuv420p"
        stream.codec_context.time_base, stream.codec_context.gop_size = tick, KEY_FRAME_EVERY
        stream.codec_context.bit_rate = 100 * stream.width * stream.height
        if rotation:
            stream.set_display_rotation(rotation)
        for number, time in enumerate(times):
            frame = av.VideoFrame.from_ndarray(picture(number), "bgr24")
            frame.pts, frame.time_base = round(time / 1000 / tick), tick
            file.mux(stream.encode(frame))
        file.mux(stream.encode())
    return path


def damage_frame(path, number, how=lambda data: bytes(len(data)), header=0):
    """Zeroes a frame of a video, and so many bytes of the container before it."""
    with av.open(str(path)) as file:
        packets = sorted((packet.pts, bytes(packet)) for packet in file.demux() if packet.size)
    data, packet = path.read_bytes(), packets[number][1]
    start = data.index(packet)
    spoilt = bytes(header) + how(packet)
    path.write_bytes(data[: start - header] + spoilt + data[start + len(packet) :])
    return path


def raw_image(image, encoding="bgr8"):
    height, width = image.shape[:2]
    data = np.frombuffer(image.tobytes(), np.uint8)
    return "sensor_msgs/msg/Image", (height, width, encoding, 0, data.size // height, data)


def jpeg_image(data):
    return "sensor_msgs/msg/CompressedImage", ("jpeg", np.frombuffer(data, np.uint8))


def write_bag(folder, topics, times, stamps=None, storage=StoragePlugin.MCAP):
    """`topics` gives a function from a frame's number to its `raw_image` or `jpeg_image`.

    `times` of recording and header `stamps` are seconds from EPOCH. A stamp of None is left out.
    """
    types = _STORE.types
    with Writer(folder, version=9, storage_plugin=storage) as writer:
        connections = {
            name: writer.add_connection(name, message(0)[0], typestore=_STORE)
            for name, message in topics.items()
        }
        for number, (time, stamp) in enumerate(zip(times, stamps or times, strict=True)):
            parts = (0, 0) if stamp is None else divmod(_nanoseconds(stamp), 10**9)
            header = types["std_msgs/msg/Header"](types["builtin_interfaces/msg/Time"](*parts), "")
            for name, message in topics.items():
                kind, fields = message(number)
                data = _STORE.serialize_cdr(types[kind](header, *fields), kind)
                writer.write(connections[name], _nanoseconds(time), data)
    return folder


def _nanoseconds(seconds):
    return EPOCH * 10**9 + round(seconds * 1e9)
