"""The humanoid: its body in MuJoCo, its eyes, and its mind."""

from typing import Any

from robosoccer_eval.bench import _humanoid_body, _humanoid_eyes, _humanoid_mind


def measure(seed: int = 0) -> dict[str, Any]:
    return {
        "body": _humanoid_body.measure(seed=seed),
        "eyes": _humanoid_eyes.measure(seed=seed),
        "mind": _humanoid_mind.measure(seed=seed),
    }
