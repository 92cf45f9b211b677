import math

import pytest

from robosoccer_comms.safety import AgeFilter


def admitted(freshness, skew, start=0, frames=60, delay=0.01):
    """Which of a run of frames get through, when the camera's clock is `skew` ahead of ours."""
    times = [(start + frame) / 30 for frame in range(frames)]
    return [freshness.admits(1000 + at + skew, 1000 + at + delay, at + delay) for at in times]


@pytest.mark.parametrize("skew", [-0.3, 0.3, -1000, math.nan])
def test_on_one_machine_a_stamp_must_match_the_clock(skew):
    assert all(admitted(AgeFilter(foreign_clock=False), 0))
    assert not any(admitted(AgeFilter(foreign_clock=False), skew))


@pytest.mark.parametrize("skew", [-3600, 0, 3600])
def test_a_foreign_clock_is_learnt_and_late_commands_are_still_refused(skew):
    freshness = AgeFilter(foreign_clock=True)
    first = admitted(freshness, skew)
    assert not any(first[:8])
    assert all(first[11:])
    assert not any(admitted(freshness, skew, start=60, frames=30, delay=0.4))


def test_a_frozen_foreign_stamp_is_refused():
    freshness = AgeFilter(foreign_clock=True)
    admitted(freshness, 0)
    assert not any(freshness.admits(1001.0, 1002 + n / 30, 2 + n / 30) for n in range(200))


@pytest.mark.parametrize("step", [-100, 100])
def test_play_resumes_after_a_foreign_clock_steps(step):
    freshness = AgeFilter(foreign_clock=True)
    admitted(freshness, 0)
    assert all(admitted(freshness, step, start=60, frames=120)[65:])
