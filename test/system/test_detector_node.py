"""The detector alone, behind somebody else's camera driver."""

import array
import sys
from pathlib import Path

import cv2
import numpy as np
import pytest
from rcl_interfaces.msg import ParameterType
from rcl_interfaces.srv import GetParameters
from sensor_msgs.msg import CompressedImage, Image
from support.graph import Running, eventually

from robosoccer_core.ros import images, topics
from robosoccer_core.ros.conversions import header
from robosoccer_core.settings import load_settings
from robosoccer_sim.renderer import Renderer
from robosoccer_sim.simulation import Simulation

SETTINGS = load_settings()
TRUTH = Simulation(SETTINGS).truth(0.0, 0)
PICTURE = Renderer(SETTINGS).render(TRUTH)


def raw(encoding, pixels, padding=0):
    rows = np.pad(pixels.reshape(len(pixels), -1), ((0, 0), (0, padding)))
    message = Image(width=640, height=480, encoding=encoding, step=rows.shape[1])
    message.data = array.array("B", rows.tobytes())
    return images.raw(images.CAMERA), message


def jpeg():
    message = CompressedImage(format="bgr8; jpeg compressed bgr8")
    message.data = array.array("B", cv2.imencode(".jpg", PICTURE)[1].tobytes())
    return images.compressed(images.CAMERA), message


@pytest.fixture(scope="module")
def detector():
    program = [str(Path(sys.executable).with_name("robosoccer-node"))]
    with Running("detector", program=program) as detector:
        detector.stamp = 0
        yield detector


def show(detector, picture, answer=topics.DETECTIONS):
    """Pictures travel at best effort, so they are shown until one is answered."""
    topic, message = picture
    first = detector.stamp + 1

    def again():
        detector.stamp += 1
        message.header = header(detector.stamp)
        detector.watcher.publish(topic, message)

    def is_new(value):
        return (value.stamp if answer is topics.DETECTIONS else value.header.stamp.sec) >= first

    return detector.watcher.next(answer, is_new, nudge=again)


@pytest.mark.parametrize(
    "picture",
    [
        raw("bgr8", PICTURE),
        raw("rgb8", PICTURE[..., ::-1], padding=16),
        raw("yuv422_yuy2", cv2.cvtColor(PICTURE, cv2.COLOR_BGR2YUV_YUY2)),
        jpeg(),
    ],
    ids=["bgr8", "padded rgb8", "yuyv", "jpeg"],
)
def test_a_driver_s_pictures_give_the_true_positions(detector, picture):
    seen = show(detector, picture)
    assert {robot.id for robot in seen.robots} == {robot.id for robot in TRUTH.robots}
    for robot in seen.robots:
        assert robot.position.distance(TRUTH.robot(robot.id).position) < 0.01
    assert seen.ball.position.distance(TRUTH.ball.position) < 0.01


def test_a_picture_that_cannot_be_read_is_named_and_the_node_goes_on(detector):
    topic, message = raw("16UC1", PICTURE[..., :2])
    stamps = iter(range(10**6, 10**7))

    def complained():
        message.header = header(next(stamps))
        detector.watcher.publish(topic, message)
        return any("16UC1" in line for line in detector.log)

    eventually(complained)
    assert show(detector, raw("bgr8", PICTURE)).robots


def test_an_empty_range_is_a_list_of_integers_as_rqt_needs(detector):
    name, watcher = "detector.hsv.pink", detector.watcher

    def kind():
        return watcher.call(GetParameters, "detector/get_parameters", names=[name]).values[0].type

    assert kind() == ParameterType.PARAMETER_INTEGER_ARRAY
    assert watcher.set_parameter("detector", name, []).successful
    assert kind() == ParameterType.PARAMETER_INTEGER_ARRAY


def test_hsv_ranges_apply_live_and_show_in_the_masks(detector):
    def lit_pixels():
        masks = show(detector, raw("bgr8", PICTURE), images.raw(images.MASKS))
        return int((np.frombuffer(masks.data, np.uint8) > 150).sum())

    change = detector.watcher.set_parameter
    assert lit_pixels() == 0
    assert "six numbers" in change("detector", "detector.hsv.ball", [1, 2]).reason
    assert change("detector", "detector.hsv.ball", [170, 120, 80, 8, 255, 255]).successful
    assert 20 < lit_pixels() < 1000
