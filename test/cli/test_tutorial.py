"""Each step of the tutorial plays, and the last is the example."""

import re
from pathlib import Path

import pytest

from robosoccer_core.scenario import load_scenario
from robosoccer_eval.scenarios import run_scenario

ROOT = Path(__file__).parents[2]
STEPS = re.findall(
    r"```python\n(.*?)```", (ROOT / "docs/tutorials/first-brain.md").read_text(), re.DOTALL
)


def test_the_last_step_is_the_example():
    _docstring, _, code = (ROOT / "examples" / "striker.py").read_text().partition("\n\n")
    assert STEPS[-1] == code


@pytest.mark.parametrize("step", STEPS, ids=range(1, len(STEPS) + 1))
def test_every_step_scores(tmp_path, step):
    opening = STEPS[0].partition("    def decide")[0]
    (tmp_path / "mine.py").write_text(step if "class " in step else opening + step)
    (tmp_path / "open.yaml").write_text(
        "home: mine.py:Striker\nball: {x: 0.1, y: 0.5}\nduration: 20\neventually: home scores\n"
        "robots: {home_0: {x: -0.4, y: 0}, home_1: {x: -1.3, y: 0}, away_0: {x: 1.3, y: 0.2}}"
    )
    verdict = run_scenario(load_scenario(tmp_path / "open.yaml"))
    assert verdict.passed, verdict
