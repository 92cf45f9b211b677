"""Every encoding of sensor_msgs/image_encodings.hpp, and cv_bridge's part in reading them."""

from array import array

import numpy as np
import pytest
from cv_bridge import CvBridge
from sensor_msgs.msg import CompressedImage, Image
from support.recordings import encoded

from robosoccer_core.errors import UserError
from robosoccer_vision.nodes import pictures
from robosoccer_vision.nodes.pictures import picture_of

CORNERS = np.array([[(40, 120, 220), (200, 90, 30)], [(60, 180, 70), (128, 128, 128)]], np.uint8)
PICTURE = CORNERS.repeat(8, axis=0).repeat(12, axis=1)
HEIGHT, WIDTH = PICTURE.shape[:2]
B, G, R = np.moveaxis(PICTURE.astype(float), 2, 0)
PLANES = {"b": B, "g": G, "r": R, "a": np.full_like(B, 9)}
# BT.601
Y = 16 + 0.257 * R + 0.504 * G + 0.098 * B
U = 128 - 0.148 * R - 0.291 * G + 0.439 * B
V = 128 + 0.439 * R - 0.368 * G - 0.071 * B
NOISE = np.random.default_rng(0).integers(0, 256, (HEIGHT, WIDTH, 3), np.uint8)


def interleaved(*planes):
    return np.dstack(planes).reshape(len(planes[0]), -1)


def mosaic(pattern):
    samples = np.empty_like(B)
    for (row, column), colour in zip(np.ndindex(2, 2), pattern, strict=True):
        samples[row::2, column::2] = PLANES[colour][row::2, column::2]
    return samples


LAYOUTS = {
    **{order: interleaved(*map(PLANES.get, order)) for order in ("bgr", "rgb", "bgra", "rgba")},
    **{f"bayer_{pattern}": mosaic(pattern) for pattern in ("rggb", "bggr", "gbrg", "grbg")},
    "mono": G,
}
SAMPLES = {
    "8U": lambda levels: levels.round().astype("u1"),
    "8S": lambda levels: (levels - 128).astype("i1"),
    "16U": lambda levels: (levels * 256 + 7).astype("u2"),
    "16S": lambda levels: (levels * 16).astype("i2"),
    "32S": lambda levels: levels.astype("i4"),
    "32F": lambda levels: (levels / 255).astype("f4"),
    "64F": lambda levels: levels,
}
UYVY = interleaved(U[:, ::2], Y[:, ::2], V[:, ::2], Y[:, 1::2])
YUYV = interleaved(Y[:, ::2], U[:, ::2], Y[:, 1::2], V[:, ::2])
YUV = {
    "uyvy": [UYVY],
    "yuv422": [UYVY],
    "yuyv": [YUYV],
    "yuv422_yuy2": [YUYV],
    "nv12": [Y, interleaved(U[::2, ::2], V[::2, ::2])],
    "nv21": [Y, interleaved(V[::2, ::2], U[::2, ::2])],
    "nv24": [Y, interleaved(U, V)],
}
ENCODINGS = {
    **{f"{name}8": [SAMPLES["8U"](rows)] for name, rows in LAYOUTS.items()},
    **{f"{name}16": [SAMPLES["16U"](rows)] for name, rows in LAYOUTS.items()},
    **{name: list(map(SAMPLES["8U"], planes)) for name, planes in YUV.items()},
    **{f"{name}C1": [SAMPLES[name](G)] for name in ("8U", "8S")},
    **{f"{name}C3": [sample(LAYOUTS["bgr"])] for name, sample in SAMPLES.items()},
    **{f"{name}C4": [sample(LAYOUTS["bgra"])] for name, sample in SAMPLES.items()},
}
"""The rows of each plane."""


def message(encoding, planes, padding=0, big_endian=False):
    order, stored = ">" if big_endian else "<", []
    for plane in planes:
        rows = plane.astype(plane.dtype.newbyteorder(order)).view(np.uint8)
        spare = padding * plane.shape[1] // planes[0].shape[1]
        stored.append(np.pad(rows, [(0, 0), (0, spare)], constant_values=255))
    data = array("B", b"".join(rows.tobytes() for rows in stored))
    size = {"width": WIDTH, "height": HEIGHT, "step": stored[0].shape[1]}
    return Image(encoding=encoding, is_bigendian=big_endian, data=data, **size)


def assert_shows(image, corners=CORNERS):
    assert (image.shape, image.dtype) == (PICTURE.shape, np.uint8)
    assert np.abs(image[4::8, 6::12].astype(int) - corners).max() <= 2


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_each_encoding_gives_the_colours_that_were_sent(encoding):
    grey = encoding.startswith("mono") or encoding.endswith("C1")
    for padding in (0, 5, 8):
        for big_endian in (False, True):
            image = picture_of(message(encoding, ENCODINGS[encoding], padding, big_endian))
            assert_shows(image, CORNERS[..., 1:2] if grey else CORNERS)


@pytest.mark.parametrize("bits", [10, 12, 14])
def test_a_sensor_that_fills_only_the_low_bits_is_not_dark(bits):
    samples = (LAYOUTS["bayer_rggb"] * 2 ** (bits - 8)).astype("u2")
    assert_shows(picture_of(message("bayer_rggb16", [samples])))


@pytest.mark.parametrize("encoding", pictures._BRIDGED)
def test_cv_bridge_converts_what_it_can_and_we_agree_with_it(encoding, monkeypatch):
    rows = np.resize(NOISE, ENCODINGS[encoding][0].shape)
    ours = picture_of(message(encoding, [rows], padding=4))
    monkeypatch.delattr(pictures, "decode_image")
    assert np.array_equal(picture_of(message(encoding, [rows])), ours)


@pytest.mark.filterwarnings("ignore:tostring")
def test_the_installed_cv_bridge_works_both_ways():
    bridge = CvBridge()
    raw, packed = bridge.cv2_to_imgmsg(NOISE, "bgr8"), bridge.cv2_to_compressed_imgmsg(NOISE, "png")
    assert np.array_equal(bridge.imgmsg_to_cv2(raw, "rgb8"), NOISE[..., ::-1])
    assert np.array_equal(bridge.compressed_imgmsg_to_cv2(packed), NOISE)
    for sent in (raw, packed, bridge.cv2_to_imgmsg(NOISE)):
        assert np.array_equal(picture_of(sent), NOISE)


def test_bgr8_is_not_copied():
    sent = message("bgr8", ENCODINGS["bgr8"], padding=4)
    assert np.shares_memory(picture_of(sent), np.frombuffer(sent.data, np.uint8))


@pytest.mark.parametrize(
    ("encoding", "width", "height", "step", "length", "complaint"),
    [
        ("16UC1", 8, 6, 16, 96, "depth image.*Use its colour topic"),
        ("32FC1", 8, 6, 32, 192, "depth image"),
        ("8UC2", 8, 6, 16, 96, "Set its driver to bgr8"),
        ("rgb8", 8, 6, 24, 143, "143 bytes"),
        ("bgr8", 8, 6, 8, 144, "rows of 8"),
        ("rgb8", 0, 0, 0, 0, "0x0"),
        ("yuyv", 7, 6, 14, 84, "7x6"),
        ("nv21", 8, 6, 8, 48, "8x6 nv21"),
        ("mono8", 9000, 1, 9000, 9000, "limit"),
    ],
)
def test_an_image_with_no_picture_is_explained(encoding, width, height, step, length, complaint):
    with pytest.raises(UserError, match=complaint):
        picture_of(
            Image(encoding=encoding, width=width, height=height, step=step, data=bytes(length))
        )


@pytest.mark.parametrize(
    ("stated", "stored"),
    [
        ("png", PICTURE),
        ("rgb8; png compressed bgr8", PICTURE),
        ("rgb8; png compressed rgb8", PICTURE[..., ::-1]),
        ("rgb16; png compressed bgr16", PICTURE.astype("u2") * 257),
        ("bayer_grbg8; png compressed ", ENCODINGS["bayer_grbg8"][0]),
    ],
)
def test_a_compressed_image_is_read_as_its_format_says(stated, stored):
    assert_shows(picture_of(CompressedImage(format=stated, data=encoded(".png", stored))))


@pytest.mark.parametrize(
    ("stated", "complaint"),
    [("png", "cut short"), ("16UC1; compressedDepth png", "depth"), ("h264", "video packets")],
)
def test_a_compressed_image_with_no_picture_is_explained(stated, complaint):
    with pytest.raises(UserError, match=complaint):
        picture_of(CompressedImage(format=stated, data=encoded(".png", PICTURE)[:-20]))
