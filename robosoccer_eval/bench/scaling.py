"""A real match with faster cameras, larger pictures and more robots, beside the usual one."""

from typing import Any

from robosoccer_core.identity import Team
from robosoccer_eval.bench.latency import key_figures, profiled_match

_SECONDS = 10
_CAMERAS = {
    "640x480 at 60": {"fps": 60},
    "1280x720 at 30": {"width": 1280, "height": 720},
    "overload, 1920x1080 at 120": {"width": 1920, "height": 1080, "fps": 120},
}


def measure() -> dict[str, Any]:
    cases = {f"{2 * size} robots": _teams_of(size) for size in (2, 1, 3, 4, 5)}
    cases |= {name: {"camera": camera} for name, camera in _CAMERAS.items()}
    results = {name: key_figures(profiled_match(case, _SECONDS)) for name, case in cases.items()}
    usual = results["4 robots"]["latency_ms"]["p50"]
    return {
        name: result | {"p50_over_usual": result["latency_ms"]["p50"] / usual}
        for name, result in results.items()
    }


def _teams_of(size: int) -> dict[str, Any]:
    """One radio a team, since ten robots would fill a single one."""
    robots = {
        f"{team}_{number}": {"port": f"sim:{team}", "address": str(number + 1)}
        for team in Team
        for number in range(size)
    }
    return {"rules": {"team_size": size}, "robots": robots}
