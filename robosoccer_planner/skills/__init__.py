"""The intents that every brain can return, and the set pieces that are built from them."""

from robosoccer_planner.evaluation.threats import shot_is_coming as shot_is_coming
from robosoccer_planner.skills.off_ball import Block, Drive, Face, GoTo, KeepGoal, Stop
from robosoccer_planner.skills.on_ball import Charge, Fetch, Pass, Shoot

__all__ = ["Block", "Charge", "Drive", "Face", "Fetch", "GoTo", "KeepGoal", "Pass", "Shoot", "Stop"]
