"""`robosoccer replay` on real footage."""

import pytest
from support.footage import FOOTAGE, needs_footage
from support.graph import run, run_json


@needs_footage
@pytest.mark.parametrize(
    ("folder", "game", "frames"), [("dots2016_play", "2v2", 100), ("t2012_match", "1v1", 44)]
)
def test_real_play_gives_robots_and_commands(folder, game, frames):
    summary = run_json("replay", FOOTAGE / folder / "sequence", "--game", game, "--headless")
    assert summary["frames"] == frames
    assert summary["frames_with_robots"] >= 0.9 * frames
    assert summary["commands"] == frames * 2 * int(game[0])


def test_a_missing_source_is_named():
    result = run("replay", "no such film.mp4", "--headless", "--json")
    assert (result.returncode, result.stdout) == (2, "")
    assert "no such film.mp4" in result.stderr
