from array import array

import cv2
import numpy as np
import pytest
from cv_bridge import CvBridge
from sensor_msgs.msg import Image

from robosoccer_core.errors import UserError
from robosoccer_vision.image_encodings import decode_compressed, decode_image

B, G, R = 40, 120, 220
Y, U, V = 137, 78, 178  # the same colour in BT.601
TILES = {
    "bgr8": [[B, G, R] * 2],
    "rgb8": [[R, G, B] * 2],
    "bgra8": [[B, G, R, 9] * 2],
    "rgba8": [[R, G, B, 9] * 2],
    "uyvy": [[U, Y, V, Y]],
    "yuv422": [[U, Y, V, Y]],
    "yuyv": [[Y, U, Y, V]],
    "yuv422_yuy2": [[Y, U, Y, V]],
    "bayer_rggb8": [[R, G], [G, B]],
    "bayer_bggr8": [[B, G], [G, R]],
    "bayer_gbrg8": [[G, B], [R, G]],
    "bayer_grbg8": [[G, R], [B, G]],
}


@pytest.mark.parametrize("padding", [0, 5])
@pytest.mark.parametrize("encoding", [*TILES, "mono8"])
def test_each_encoding_gives_the_colour_that_was_sent(encoding, padding):
    tile = np.array(TILES.get(encoding, [[G, G]]), np.uint8)
    rows = np.pad(np.tile(tile, (6 // len(tile), 4)), [(0, 0), (0, padding)])
    image = decode_image(encoding, 8, 6, rows.shape[1], rows.tobytes())
    assert image.shape == (6, 8, 3)
    assert np.abs(image - np.array(G if encoding == "mono8" else (B, G, R))).max() <= 2


@pytest.mark.parametrize(("encoding", "depth"), [("bgr8", 3), ("rgb8", 3), ("bgra8", 4)])
def test_pixels_lie_where_cv_bridge_puts_them(encoding, depth):
    data = array("B", np.random.default_rng(0).bytes(6 * 8 * depth))
    message = Image(encoding=encoding, width=8, height=6, step=8 * depth, data=data)
    theirs = CvBridge().imgmsg_to_cv2(message)[..., :3]
    ours = decode_image(encoding, 8, 6, 8 * depth, message.data)
    assert np.array_equal(ours, theirs[..., ::-1] if encoding == "rgb8" else theirs)


def test_bgr8_is_not_copied():
    data = array("B", bytes(28 * 6))
    assert np.shares_memory(decode_image("bgr8", 8, 6, 28, data), np.frombuffer(data, np.uint8))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (("16UC1", 8, 6, 16, bytes(96)), "Set its driver to one of bgr8"),
        (("bgr8", 8, 6, 24, bytes(143)), "143 bytes"),
        (("bgr8", 8, 6, 8, bytes(144)), "rows of 8"),
        (("bgr8", 0, 0, 0, b""), "0x0"),
        (("yuyv", 7, 6, 14, bytes(84)), "7x6"),
        (("mono8", 9000, 1, 9000, bytes(9000)), "limit"),
    ],
)
def test_a_malformed_image_is_explained(fields, message):
    with pytest.raises(UserError, match=message):
        decode_image(*fields)


def test_compressed_images():
    picture = np.full((6, 8, 3), (B, G, R), np.uint8)
    data = array("B", cv2.imencode(".png", picture)[1].tobytes())
    assert np.array_equal(decode_compressed(data), picture)
    with pytest.raises(UserError, match="cut short"):
        decode_compressed(data[:-20])
