"""What a match's summary counts."""

import math

import pytest

from robosoccer_core.commands import Commands, CommandsSent
from robosoccer_core.frame_stats import FrameCounter


def test_a_frame_that_either_planner_missed_is_dropped():
    counter = FrameCounter(planners=2)
    for frame in (3, 3, 4, 5, 5, 6, 7, 7, 10, 10):
        counter.add(
            CommandsSent(Commands(0.0, frame, ()), math.nan if frame == 6 else frame / 1000)
        )
    assert (counter.frames, counter.dropped) == (4, 3)
    assert counter.latency.summary() == {"p50": 7.0, "p99": 10.0}


def test_skipped_frames_count_as_dropped_once_the_camera_is_calibrated():
    counter = FrameCounter(planners=2)
    for frame, answers in [(0, 2), (8, 2), (9, 2), (10, 1), (12, 2)]:
        for _ in range(answers):
            counter.add(CommandsSent(Commands(frame / 30, frame, ()), 0.005 if frame else 0.24))
    assert (counter.frames, counter.dropped) == (4, 2)
    assert counter.longest_gap == pytest.approx(0.1)
    assert counter.latency.summary() == {"p50": 5.0, "p99": 5.0}
