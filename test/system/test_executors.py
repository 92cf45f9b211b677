"""A match on rclpy's public API alone, as where its private calls have changed."""

import pytest
from support.graph import run, run_json

from robosoccer_bags.reader import Bag
from robosoccer_core.ros import executor


@pytest.mark.parametrize("kind", [executor.SINGLE_THREADED, executor.EVENTS])
def test_a_match_plays_and_is_recorded_on_an_rclpy_executor(kind, monkeypatch, tmp_path):
    monkeypatch.setenv(executor.EXECUTOR_VARIABLE, kind)
    flags = ("--headless", "--duration", "1", "--record", tmp_path / "bag")
    assert run_json("match", *flags)["frames"] > 0
    with Bag(tmp_path / "bag") as bag:
        assert any(message.published_ns for message in bag.messages(["/world"]))


def test_an_unknown_executor_is_refused_by_name(monkeypatch):
    monkeypatch.setenv(executor.EXECUTOR_VARIABLE, "quick")
    result = run("match", "--headless", "--duration", "1")
    assert result.returncode == 2
    assert "ROBOSOCCER_EXECUTOR is 'quick'" in result.stderr


def test_a_changed_private_api_falls_back_to_the_public_one(monkeypatch):
    monkeypatch.delenv(executor.EXECUTOR_VARIABLE, raising=False)
    monkeypatch.setattr(executor, "_wait_set", lambda: None)  # which takes other arguments
    assert executor.executor_kind.__wrapped__() == executor.SINGLE_THREADED
