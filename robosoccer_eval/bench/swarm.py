"""The swarm's full method beside the plain one, on the same fields with the same robots."""

import time
from statistics import fmean, median
from typing import Any

from robosoccer_core.settings import load_settings
from robosoccer_swarm.lockstep import LockstepSwarm
from robosoccer_swarm.score import TIME_LIMIT
from robosoccer_swarm.team import with_swarm

_DEADLOCK = 60.0  # s in which no robot gets anywhere


def measure(seeds: int = 10, seed: int = 0) -> dict[str, Any]:
    """Returns both methods' figures. A run that does not clear its field counts as 600 s."""
    full, plain = (trial(method, range(seed, seed + seeds)) for method in ("full", "plain"))
    ratios = {name: full[name] / plain[name] for name in ("drift_m", "median_seconds")}
    return {"seeds": seeds, "full": full, "plain": plain, "full_over_plain": ratios}


def trial(method: str, seeds: range, robots: int = 3) -> dict[str, Any]:
    settings, began = with_swarm(load_settings(), robots), time.process_time()
    scores = [
        LockstepSwarm(settings.changed({"swarm.method": method, "simulator.seed": seed})).run()
        for seed in seeds
    ]
    seconds = [min(score.truth.seconds, TIME_LIMIT) for score in scores]
    return {
        "fields_cleared": sum(score.truth.finished for score in scores),
        "objects_cleared": fmean(len(score.truth.cleared) for score in scores),
        "median_seconds": median(seconds),
        "drift_m": fmean(score.drift for score in scores),
        "deadlocks": sum(score.standstill > _DEADLOCK for score in scores),
        "robots_lost": sum(len(score.lost) for score in scores),
        "times_real_time": sum(seconds) / (time.process_time() - began),
    }
