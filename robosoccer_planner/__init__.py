"""Turns the tracked world into commands. Everything that a brain needs is named here."""

from robosoccer_core.aliases import alias_modules
from robosoccer_core.geometry import Vec
from robosoccer_planner.brain import Brain
from robosoccer_planner.evaluation import aiming, positioning, roles  # noqa: F401
from robosoccer_planner.goals import Action, Chooser, Goal, precondition
from robosoccer_planner.intent import Intent, Kick, Move
from robosoccer_planner.skills.off_ball import Block, Drive, Face, GoTo, KeepGoal, Stop
from robosoccer_planner.skills.on_ball import Charge, Fetch, Pass, Shoot
from robosoccer_planner.view import Player, View, once_a_frame

_MOVED = {name: f".evaluation.{name}" for name in ("aiming", "positioning", "roles")}
alias_modules(__name__, _MOVED | {"ball_skills": ".skills.on_ball"})

__all__ = [
    "Action",
    "Block",
    "Brain",
    "Charge",
    "Chooser",
    "Drive",
    "Face",
    "Fetch",
    "GoTo",
    "Goal",
    "Intent",
    "KeepGoal",
    "Kick",
    "Move",
    "Pass",
    "Player",
    "Shoot",
    "Stop",
    "Vec",
    "View",
    "once_a_frame",
    "precondition",
]
