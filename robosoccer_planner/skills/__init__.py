"""The intents that every brain can return, and the set pieces that are built from them."""

from robosoccer_planner.skills.off_ball import (
    Block,
    Drive,
    Face,
    GoTo,
    KeepGoal,
    Stop,
    shot_is_coming,
)

__all__ = ["Block", "Drive", "Face", "GoTo", "KeepGoal", "Stop", "shot_is_coming"]
