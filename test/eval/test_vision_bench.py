"""The bench compares like with like. Its times are not judged here."""

import math

import pytest
from support.scenes import Rig, robot, scene

from robosoccer_core.errors import UserError
from robosoccer_core.frame import Frame
from robosoccer_core.settings import load_settings
from robosoccer_eval.bench.vision import BaselineMethod, bench_vision


def test_the_papers_method_really_finds_the_dots():
    rig = Rig("2v2")
    image = rig.renderer.render(scene((0.3, 0.2), robot("yellow_1", 0, 0)))
    blobs = BaselineMethod(rig.renderer.camera).detect(Frame(image, 0.0, 0))
    for colour, place in (("yellow", (0, 0)), ("red", (0.3, 0.2))):
        assert min(math.dist(blob, rig.pixel(*place)) for blob in blobs[colour]) < 4
    assert len(blobs["pink"]) == 3


def test_it_reports_what_the_detector_saw_while_it_was_timed():
    rig = Rig("1v1")
    worlds = [scene((0.01 * step, 0), robot("blue_0", -0.5, 0.01 * step)) for step in range(4)]
    frames = [Frame(rig.renderer.render(world), 0.0, 0) for world in worlds]
    result = bench_vision(frames, rig.settings, memory_frames=8)
    assert (result["robots_per_frame"], result["frames_with_ball"]) == (1, 4)
    assert result["pitch_found"]


def test_no_frames_is_a_clear_error():
    with pytest.raises(UserError, match="no frames"):
        bench_vision([], load_settings("2v2"))
