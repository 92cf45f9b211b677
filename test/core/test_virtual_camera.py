import numpy as np

from robosoccer_core.frame import Frame
from robosoccer_core.virtual_camera import VirtualCamera


def test_a_slow_reader_gets_the_newest_frame_once_and_may_keep_it(tmp_path):
    simulator, camera = VirtualCamera(tmp_path, 8, 6), VirtualCamera(tmp_path, 8, 6)

    def show(shades):
        for shade in shades:
            simulator.write(Frame(np.full((6, 8, 3), shade, np.uint8), 100.0 + shade, 0))

    assert camera.read(0) is None
    show(range(10))
    frame = camera.read(0)
    assert camera.read(0) is None
    show(range(10, 20))
    assert (frame.number, frame.stamp, set(frame.image.flat)) == (9, 109.0, {9})
