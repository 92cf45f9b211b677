"""A Nao-class humanoid player. Simulating its body needs the `humanoid` extra."""

from robosoccer_core.aliases import alias_modules

_MOVED = {
    "mind": ".cognition",
    "mind.machine": ".cognition.state_machine",
    "mind.situation": ".cognition.blackboard",
    "vision.sight": ".vision.pipeline",
}
alias_modules(__name__, _MOVED)
