"""One robot's mind. It decides alone, from what it sees and what its teammates say."""

import math
from collections.abc import Iterable

import numpy as np

from robosoccer_core.geometry import Vec
from robosoccer_humanoid.mind import body_states, game_states, goalie_states, head_states
from robosoccer_humanoid.mind._hypotheses import Array
from robosoccer_humanoid.mind.ball import BallFilter
from robosoccer_humanoid.mind.interface import (
    GOALIE,
    Abilities,
    Belief,
    Game,
    MotionRequest,
    Output,
    Percepts,
    Pose,
    Posture,
    Role,
    Stage,
    TeamMessage,
)
from robosoccer_humanoid.mind.localisation import Localiser
from robosoccer_humanoid.mind.machine import Machine
from robosoccer_humanoid.mind.situation import Situation, Tactics
from robosoccer_humanoid.mind.team import Team, time_to_ball

_MESSAGE_PERIOD = 0.2  # s
_OBSTACLE_LIFE = 3.0  # s
_SAME_ROBOT = 0.4  # m
_OWN_PATCH = 1.0  # m within which a player with a fixed role goes for the ball
_USUAL_BODY, _USUAL_TACTICS = Abilities(), Tactics()


class Player:
    """With no `start` and no word from the referee, it knows only that it is in its own half."""

    def __init__(
        self,
        number: int,
        *,
        seed: int = 0,
        start: Pose | None = None,
        abilities: Abilities = _USUAL_BODY,
        tactics: Tactics = _USUAL_TACTICS,
    ) -> None:
        self.localiser = Localiser(np.random.default_rng([seed, number]), number == GOALIE)
        if start:
            self.localiser.start_at([start])
        ball = BallFilter(abilities.ball_deceleration)
        self._now = now = Situation(number, abilities, tactics, self.localiser, ball, Role(number))
        self._game = Machine(game_states.GAME, now)
        self._body = Machine(goalie_states.GOALIE if number == GOALIE else body_states.PLAYER, now)
        self._head = Machine(head_states.HEAD, now)
        self._team = Team(number)
        self._robots: list[tuple[float, Vec]] = []  # when seen, and where in the odometry's frame
        self._said: TeamMessage | None = None
        self._said_at = -math.inf

    @property
    def belief(self) -> Belief:
        return Belief(self._report(), self._game.name, self._body.name, self._head.name)

    @property
    def particles(self) -> Array:
        return self.localiser.particles

    def step(
        self,
        time: float,
        percepts: Percepts,
        odometry: Pose,
        posture: Posture,
        game: Game,
        messages: Iterable[TeamMessage] = (),
    ) -> Output:
        """Call it for each pair of pictures, 10 to 30 times a second. Time must not run back."""
        now = self._now
        if now.posture is Posture.FALLEN and posture is not Posture.FALLEN:
            self.localiser.after_fall()
            now.own_ball.forget()
        now.time, now.posture, now.game, now.request = time, posture, game, MotionRequest()
        blind = posture >= Posture.FALLEN or game.penalised
        self._perceive(Percepts() if blind else percepts, odometry, messages)
        self._choose_role()
        self._behave()
        return Output(now.request, now.head, self._message())

    def _perceive(self, seen: Percepts, odometry: Pose, messages: Iterable[TeamMessage]) -> None:
        now = self._now
        self.localiser.update(now.time, odometry, seen)
        now.own_ball.update(now.time, odometry, seen.ball)
        self._team.hear(now, messages)
        if seen.posts:
            now.post_seen_at = now.time
        if now.sees_ball:
            now.ball = now.own_ball.position
        else:
            told = None if self.localiser.lost else self._team.ball(now.time)
            now.ball = now.pose.to_inner(told) if told else None
        robots = [odometry.to_outer(robot) for robot in seen.robots]
        self._robots = [(now.time, robot) for robot in robots] + [
            (then, old)
            for then, old in self._robots
            if now.time - then < _OBSTACLE_LIFE
            and all(old.distance(robot) > _SAME_ROBOT for robot in robots)
        ]
        now.obstacles = tuple(odometry.to_inner(robot) for _, robot in self._robots)

    def _choose_role(self) -> None:
        now = self._now
        if now.number == GOALIE:
            now.chases = goalie_states.should_clear(now)
            return
        if now.game.stage is not Stage.PLAYING:
            now.role = Role(now.number)
        elif now.tactics.switching_roles and self._said:
            now.role = self._team.role(self._said)
        now.chases = now.role is Role.ATTACKER
        if not now.tactics.switching_roles and now.ball and now.ball.length < _OWN_PATCH:
            own = time_to_ball(now)
            now.chases = all(
                own < mate.time_to_ball + 2.0 * now.chases for mate in self._team.mates
            )
        now.chases &= now.time >= now.barred_until

    def _behave(self) -> None:
        now, game, body, head = self._now, self._game, self._body, self._head
        returning = game.is_in(game_states.Penalised)
        game.switch(game_states.called_for(now.game))
        game.update()
        playing = game.is_in(game_states.Playing)
        if not playing or now.posture >= Posture.FALLEN:
            body.switch(body_states.Stop)
        elif body.is_in(body_states.Stop):
            body.switch(body_states.Unpenalised if returning else body_states.Start)
            head.switch(head_states.Sweep if self.localiser.lost else head_states.Start)
        if not playing and not head.is_in(head_states.ReadyLookGoal):
            head.switch(head_states.Ready)
        body.update()
        if not game.is_in(game_states.Penalised, game_states.Initial, game_states.Finished):
            head.update()

    def _message(self) -> TeamMessage | None:
        now = self._now
        if now.game.penalised:
            self._said = None
            return None
        news = self._said is None or self._said.role is not now.role
        if not news and now.time - self._said_at < _MESSAGE_PERIOD - 1e-6:
            return None
        self._said, self._said_at = self._report(), now.time
        return self._said

    def _report(self) -> TeamMessage:
        now, own = self._now, self._now.own_ball
        ball = now.pose.to_outer(own.position) if now.sees_ball else None
        seconds = time_to_ball(now)
        return TeamMessage(now.number, now.pose, now.role, seconds, ball, own.age, now.confused)
