"""The fouls of the built-in games."""

import math

from robosoccer_core.game import GameState
from robosoccer_core.identity import Team
from robosoccer_core.world import Robot, World
from robosoccer_world.referee.history import as_captured
from robosoccer_world.referee.play import TOLERANCE, Play
from robosoccer_world.referee.rule import Call, Rule

_TACKLE_SHARE = 0.5  # of `rules.contact_speed`, against a robot that has settled with the ball
_BLAME_RATIO = 2  # times the victim's oncoming speed, below which both are to blame
_KICKOFF_LENGTH = 0.3  # m that the ball travels before its direction is judged
_RELEASE_GAP = 0.1  # m between the taker and a ball that it has let go
_GLANCE_TIME = 0.04  # s; a ball that glances off a robot between frames is never seen touching it


class Foul(Rule):
    is_foul = True


class Collision(Foul):
    """A robot drives into an opponent too fast. In its own defence area, that is a penalty."""

    def check(self, world: World, state: GameState) -> Call | None:
        for pair in self.play.new_contacts:
            for offender, victim in (pair, pair[::-1]):
                tackle = victim.id == self.play.settled_holder
                limit = self.settings.rules.contact_speed * (_TACKLE_SHARE if tackle else 1)
                if self._is_to_blame(offender, victim, world.lead, limit):
                    team, verb = offender.id.team, "tackled" if tackle else "drove into"
                    in_own_area = self.play.in_area(-state.attack_direction(team), victim.position)
                    return Call.foul(team, f"{offender.id} {verb} {victim.id}", in_own_area)
        return None

    def _is_to_blame(self, offender: Robot, victim: Robot, lead: float, limit: float) -> bool:
        towards = (as_captured(victim, lead) - as_captured(offender, lead)).unit()
        speed = self.play.history.approach_speed(offender.id, towards)
        oncoming = self.play.history.approach_speed(victim.id, -towards)
        return min(speed, speed + oncoming) > limit and speed > _BLAME_RATIO * oncoming


class Crowding(Foul):
    """Two robots stay in their own defence area for over `rules.crowding_time`."""

    def __init__(self, play: Play) -> None:
        super().__init__(play)
        self._front_line = self.settings.pitch.length / 2 - self.settings.pitch.defence_depth
        self._since: dict[Team, float] = {}

    def check(self, world: World, state: GameState) -> Call | None:
        play = self.play
        deep = [robot for robot in play.robots if abs(robot.position.x) > self._front_line]
        before, self._since = self._since, {}
        teams = [robot.id.team for robot in deep]
        for team in sorted({team for team in teams if teams.count(team) > 1}):
            side = -state.attack_direction(team)
            inside = [r.id for r in deep if r.id.team is team and play.in_area(side, r.position)]
            if sum(not play.is_pushed(robot) for robot in inside) > 1:
                since = self._since[team] = before.get(team, world.stamp)
                if world.stamp - since > self.settings.rules.crowding_time:
                    return Call.foul(team, f"{team} crowded its defence area", penalty=True)
        return None


class TouchInArea(Foul):
    """A robot plays the ball while it is in the opponents' defence area."""

    def check(self, world: World, state: GameState) -> Call | None:
        play, ball = self.play, self.play.ball
        if ball is None:
            return None
        side = math.copysign(1.0, ball.position.x)
        if play.in_area(side, ball.position) and play.in_area(side, as_captured(ball, world.lead)):
            for robot in play.robots:
                name, attacking = robot.id, state.attack_direction(robot.id.team) == side
                if attacking and play.plays_ball(robot, ball, world) and not play.is_pushed(name):
                    return Call.foul(name.team, f"{name} played the ball in the opponents' area")
        return None


class Carrying(Foul):
    """A robot moves more than `rules.carry_limit` with the ball."""

    def check(self, world: World, state: GameState) -> Call | None:
        holder = world.ball.holder if world.ball else None
        if holder and self.play.carried > self.settings.rules.carry_limit + TOLERANCE:
            return Call.foul(holder.team, f"{holder} carried the ball too far")
        return None


class BadKickoff(Foul):
    """A kick-off goes backwards, or its taker plays the ball again before anyone else."""

    _released: float | None = None  # the stamp at which the taker let the ball go
    _went_forward = False

    def check(self, world: World, state: GameState) -> Call | None:
        play, ball = self.play, self.play.ball
        if play.kickoff is None or ball is None:
            return None
        name, spot = play.kickoff
        taker = world.robot(name)
        waited = 0.0 if self._released is None else world.stamp - self._released
        near = TOLERANCE + ball.velocity.length * _GLANCE_TIME
        if (
            taker is None
            or waited > self.settings.rules.second_touch_time
            or any(r is not taker and play.gap(r, ball, world) < near for r in play.robots)
        ):
            play.kickoff = None
            return None
        travelled = as_captured(ball, world.lead) - spot
        if not self._went_forward and travelled.length > _KICKOFF_LENGTH:
            if travelled.x * state.attack_direction(name.team) < -TOLERANCE:
                return Call.foul(name.team, f"{name} kicked off backwards")
            self._went_forward = True
        if self._released is None:
            if play.gap(taker, ball, world) > _RELEASE_GAP:
                self._released = world.stamp
        elif play.plays_ball(taker, ball, world) and len(world.team(name.team)) > 1:
            return Call.foul(name.team, f"{name} kicked off to itself")
        return None
