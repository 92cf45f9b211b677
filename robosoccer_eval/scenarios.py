"""Plays a scenario in lock-step and says whether it held, for the command line and for pytest."""

from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from robosoccer_core.errors import UserError
from robosoccer_core.scenario import Scenario, load_scenario
from robosoccer_eval.lockstep import LockstepMatch, seed_brains
from robosoccer_eval.scenario_conditions import Condition, Frame, parse_condition
from robosoccer_world.events import EventKind


class Verdict(NamedTuple):
    passed: bool
    time: float  # s, when that became clear
    reason: str

    def __str__(self) -> str:
        return f"{'passed' if self.passed else 'FAILED'} at {self.time:.2f} s: {self.reason}"


def run_scenario(scenario: Scenario, seed: int | None = None, plot: Path | None = None) -> Verdict:
    """`seed` overrules the file's, and `plot` names a PNG to draw. Needs the main thread."""
    judge = Judge(scenario)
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

        plot_match(record(match, scenario.duration, judge.watch), match.settings, plot, panels=4)
    else:
        match.run(scenario.duration, judge.watch)
    return judge.verdict or judge.at_the_end(match, "time was up")


def scenario_files(path: Path) -> list[Path]:
    """The file itself, or the scenarios in a folder and below it."""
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
    """A pytest test for each file. Assign it to a name that begins with `test_`."""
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


class Judge:
    """Follows one run. Building it checks the scenario's sentences."""

    def __init__(self, scenario: Scenario) -> None:
        self.verdict: Verdict | None = None
        self._always = _rules(scenario, "always")
        self._never = _rules(scenario, "never")
        self._awaited = deque(_rules(scenario, "eventually"))
        if not (self._always or self._never or self._awaited):
            raise scenario.file.error((), "nothing must hold; add `eventually: home scores`")
        self._before = scenario.placement
        self._last_kick: object = None

    def watch(self, match: LockstepMatch) -> Verdict | None:
        kick = match.simulation.last_kick
        frame = Frame(match, self._before, None if kick is self._last_kick else kick)
        self._before, self._last_kick = match.truth, kick
        while self._awaited and self._awaited[0].holds(frame):
            self._awaited.popleft()
        if fault := self._fault(frame):
            self.verdict = Verdict(False, match.time, fault)
        elif match.referee.count(EventKind.GOAL):
            self.verdict = self.at_the_end(match, "a goal ended it")
        elif not (self._always or self._never or self._awaited):
            self.verdict = Verdict(True, match.time, "everything held")
        return self.verdict

    def at_the_end(self, match: LockstepMatch, why: str) -> Verdict:
        if self._awaited:
            return Verdict(False, match.time, f"{why} before {self._awaited[0].text}")
        return Verdict(True, match.time, "everything held")

    def _fault(self, frame: Frame) -> str | None:
        result = frame.match.result
        for bench, failure in (("home", result.home.failure), ("away", result.away.failure)):
            if failure:
                return f"the {bench} brain failed\n{failure}"
        faults = [f"{rule.text} must always hold" for rule in self._always if not rule.holds(frame)]
        faults += [f"{rule.text} must never hold" for rule in self._never if rule.holds(frame)]
        call = frame.match.game.reason
        return faults[0] + (f"; the last call was: {call}" if call else "") if faults else None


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
