"""A Nao-class humanoid player. Simulating its body needs the `humanoid` extra."""

from robosoccer_core.aliases import alias_modules

_MOVED = {
    "mind": "cognition",
    "mind.machine": "cognition.state_machine",
    "mind.situation": "cognition.blackboard",
    "vision.sight": "vision.pipeline",
}
alias_modules({f"{__name__}.{old}": f"{__name__}.{new}" for old, new in _MOVED.items()})
