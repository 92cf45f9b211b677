"""A game as an outside package would add it: cut corners, other markings and a rule of its own."""

import math
from pathlib import Path

import pytest
from support.entry_points import install_entry_points

from robosoccer_core.games import Game, Look, closed, end_box
from robosoccer_core.geometry import Vec
from robosoccer_world.referee import Call, EventKind, Rule

CUT = 0.3  # m along each wall
CIRCLE = 0.3  # m
SHOT_CLOCK = 2.5  # s


class Octagon(Game):
    preset = Path(__file__).with_suffix(".yaml")
    look = Look(floor=(45, 42, 40), wall=(70, 70, 70), wall_top=(110, 110, 110), wall_height=0.08)
    first_opponent = "fields"
    rules = (*Game.rules, f"{__name__}:ShotClock")

    def outline(self, pitch):
        x, y = pitch.length / 2, pitch.width / 2
        half = [Vec(x - CUT, -y), Vec(x, CUT - y), Vec(x, y - CUT), Vec(x - CUT, y)]
        return half + [-corner for corner in half]

    def markings(self, pitch):
        circle = [Vec.polar(math.tau * step / 24, CIRCLE) for step in range(24)]
        goal_areas = [end_box(side * 1.3, side * 1.0, 0.7) for side in (-1, 1)]
        return [*super().markings(pitch), closed(circle), *goal_areas]


class ShotClock(Rule):
    """Play that brings no goal in time restarts in the corner nearest to the ball."""

    began = None

    def check(self, world, state):
        if self.began is None:
            self.began = state.clock
        if world.ball is None or state.clock - self.began < SHOT_CLOCK:
            return None
        (x, y), pitch = world.ball.position, self.settings.pitch
        corner = Vec(math.copysign(pitch.length / 2, x), math.copysign(pitch.width / 2, y))
        return Call(EventKind.STUCK_BALL, None, "shot clock", state.attacker_of(x), spot=corner)


def clearance(point):
    """Metres inside the preset's walls, worked out without the code under test."""
    x, y = 1.3 - abs(point[0]), 0.95 - abs(point[1])
    return min(x, y, (x + y - CUT) / math.sqrt(2))


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """Installs the game as pip would, and returns the folder for PYTHONPATH."""
    site = tmp_path / "site"
    install_entry_points(monkeypatch, site, f"[robosoccer.games]\noctagon = {__name__}:Octagon\n")
    return site
