"""How long each brain takes to plan a team, and how fast a lock-step match runs."""

import statistics
import time
from collections.abc import Callable
from typing import Any

from robosoccer_core.errors import UserError
from robosoccer_core.game import Phase
from robosoccer_core.plugins import BRAINS
from robosoccer_core.settings import Settings, load_settings
from robosoccer_core.world import World
from robosoccer_eval.lockstep import LockstepMatch
from robosoccer_planner.planner import Planner
from robosoccer_sim.simulation import Simulation

_SEED = 1
_OPEN_PLAY = World(0.0, 0, None, ())  # everything where it lines up


def measure(game: str | None = None, seconds: float = 30.0) -> dict[str, Any]:
    """Each brain plays `seconds` against `default`. The baselines are `idle` and bare physics."""
    settings = load_settings(game)
    medians = {brain: _planning_ms(settings, brain, seconds) for brain in BRAINS.names()}
    physics = _speed(Simulation(settings).step, seconds)
    idle, default = (
        _speed(_match(settings, brain, brain).run, seconds) for brain in ("idle", "default")
    )
    return {
        "planning": {
            brain: {"median_ms": median, "times_idle": median / medians["idle"]}
            for brain, median in medians.items()
        },
        "times_real_time": {"default": default, "idle": idle, "physics": physics},
        "match_cost": {"times_idle": idle / default, "times_physics": physics / default},
    }


def _match(settings: Settings, home: str, away: str) -> LockstepMatch:
    settings = settings.changed({"teams.home": home, "teams.away": away})
    return LockstepMatch(settings, seed=_SEED, placement=_OPEN_PLAY)


def _speed(run: Callable[[float], object], seconds: float) -> float:
    began = time.process_time()
    run(seconds)
    return seconds / (time.process_time() - began)


def _planning_ms(settings: Settings, brain: str, seconds: float) -> float:
    """Returns the median time to plan a frame of open play, on a copy of the home planner."""
    match = _match(settings, brain, "default")
    planner, times = Planner(match.settings, settings.teams.colour, brain), []

    def plan(match: LockstepMatch) -> None:
        began = time.perf_counter()
        planner.plan(match.world, match.game)
        if match.game.phase is Phase.PLAY:
            times.append(time.perf_counter() - began)

    match.run(seconds, plan)
    if planner.failure:
        raise UserError(f"the brain '{brain}' failed; mend or uninstall it\n{planner.failure}")
    return 1000 * statistics.median(times)
