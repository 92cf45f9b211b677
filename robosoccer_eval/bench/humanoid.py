"""The humanoid's body in MuJoCo, its vision, and its cognition."""

from typing import Any

from robosoccer_eval.bench import _humanoid_body, _humanoid_cognition, _humanoid_vision


def measure(seed: int = 0) -> dict[str, Any]:
    return {
        "body": _humanoid_body.measure(seed=seed),
        "eyes": _humanoid_vision.measure(seed=seed),
        "mind": _humanoid_cognition.measure(seed=seed),
    }
