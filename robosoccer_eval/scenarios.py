"""Plays a scenario in lock-step and says whether it held, for the command line and for pytest."""

from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from robosoccer_core.errors import UserError
from robosoccer_core.scenario import Scenario, load_scenario
from robosoccer_eval.lockstep import LockstepMatch, seed_brains
from robosoccer_eval.scenario_conditions import Condition, MatchFrame, parse_condition
from robosoccer_world.events import EventKind


class Verdict(NamedTuple):
    passed: bool
    time: float  # s, when that became clear
    reason: str

    def __str__(self) -> str:
        return f"{'passed' if self.passed else 'FAILED'} at {self.time:.2f} s: {self.reason}"


def run_scenario(scenario: Scenario, seed: int | None = None, plot: Path | None = None) -> Verdict:
    """Plays a scenario, on the main thread. `seed` overrules the file's; `plot` names a PNG."""
    checker = ScenarioChecker(scenario)
    seed = scenario.settings.simulator.seed if seed is None else seed
    seed_brains(seed)
    match = LockstepMatch(
        scenario.settings,
        seed=seed,
        placement=scenario.placement,
        start=scenario.start,
        time_limit=True,
    )
    if plot:
        from robosoccer_eval.match_plot import plot_match, record  # OpenCV is slow to load

        plot_match(record(match, scenario.duration, checker.check), match.settings, plot, panels=4)
    else:
        match.run(scenario.duration, checker.check)
    return checker.verdict or checker.final_verdict(match, "time was up")


def scenario_files(path: Path) -> list[Path]:
    """Returns the scenario files in and below a folder, or the one file given."""
    if not path.is_dir():
        return [path]
    files = sorted(
        file
        for file in path.rglob("*")
        if file.suffix.lower() in (".yaml", ".yml")
        if not any(part.startswith(".") for part in file.relative_to(path).parts)
    )
    if not files:
        raise UserError(f"{path} has no scenario; add a .yaml file or name another folder")
    return files


def scenario_tests(folder: Path | str, home: str | None = None) -> Callable[[Path], None]:
    """Returns a pytest test of each file. Assign it to a name that begins with `test_`."""
    import pytest

    def test(path: Path) -> None:
        verdict = run_scenario(load_scenario(path, home))
        if not verdict.passed:
            pytest.fail(f"{path} {verdict}", pytrace=False)

    files = scenario_files(Path(folder))
    return pytest.mark.parametrize("path", files, ids=[file.stem for file in files])(test)


class _Rule(NamedTuple):
    holds: Condition
    text: str  # as written, with its line


class ScenarioChecker:
    """Checks one run frame by frame. Making it checks the scenario's sentences."""

    def __init__(self, scenario: Scenario) -> None:
        self.verdict: Verdict | None = None
        self._always = _rules(scenario, "always")
        self._never = _rules(scenario, "never")
        self._eventually = deque(_rules(scenario, "eventually"))
        if not (self._always or self._never or self._eventually):
            raise scenario.file.error((), "nothing must hold; add `eventually: home scores`")
        self._before = scenario.placement

    def check(self, match: LockstepMatch) -> Verdict | None:
        frame, self._before = MatchFrame(match, self._before), match.truth
        while self._eventually and self._eventually[0].holds(frame):
            self._eventually.popleft()
        if violation := self._violation(frame):
            self.verdict = Verdict(False, match.time, violation)
        elif match.referee.count(EventKind.GOAL):
            self.verdict = self.final_verdict(match, "a goal ended it")
        elif not (self._always or self._never or self._eventually):
            self.verdict = Verdict(True, match.time, "everything held")
        return self.verdict

    def final_verdict(self, match: LockstepMatch, why: str) -> Verdict:
        if self._eventually:
            return Verdict(False, match.time, f"{why} before {self._eventually[0].text}")
        return Verdict(True, match.time, "everything held")

    def _violation(self, frame: MatchFrame) -> str | None:
        result = frame.match.result
        for side, failure in (("home", result.home.failure), ("away", result.away.failure)):
            if failure:
                return f"the {side} brain failed\n{failure}"
        broken = [f"{rule.text} must always hold" for rule in self._always if not rule.holds(frame)]
        broken += [f"{rule.text} must never hold" for rule in self._never if rule.holds(frame)]
        call = frame.match.game.reason
        return broken[0] + (f"; the last call was: {call}" if call else "") if broken else None


def _rules(scenario: Scenario, key: str) -> list[_Rule]:
    rules, file = [], scenario.file
    for index, sentence in enumerate(getattr(scenario, key)):
        try:
            condition = parse_condition(sentence, scenario.placement)
        except ValueError as error:
            raise file.error((key, index), str(error)) from None
        line = file.lines.get((key, index), file.lines[key,])
        rules.append(_Rule(condition, f"'{sentence}' (line {line})"))
    return rules
