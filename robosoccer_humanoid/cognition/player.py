"""One robot's cognition. It decides alone, from its percepts and its teammates' messages."""

import math
from collections.abc import Iterable

import numpy as np

from robosoccer_core.geometry import Vec
from robosoccer_core.pose import Pose2D
from robosoccer_humanoid.cognition import body_states, game_states, goalie_states, head_states
from robosoccer_humanoid.cognition._particles import Array
from robosoccer_humanoid.cognition.ball_filter import BallFilter
from robosoccer_humanoid.cognition.blackboard import Blackboard, Tactics
from robosoccer_humanoid.cognition.interface import (
    GOALIE,
    Abilities,
    Belief,
    Game,
    MotionRequest,
    Output,
    Percepts,
    Posture,
    Role,
    Stage,
    TeamMessage,
)
from robosoccer_humanoid.cognition.localisation import Localiser
from robosoccer_humanoid.cognition.state_machine import StateMachine
from robosoccer_humanoid.cognition.team import TeamModel, time_to_ball

_MESSAGE_PERIOD = 0.2  # s
_OBSTACLE_TIMEOUT = 3.0  # s
_SAME_ROBOT = 0.4  # m
_FIXED_ROLE_RANGE = 1.0  # m within which a player with a fixed role goes for the ball
_FIXED_ROLE_HYSTERESIS = 2.0  # s by which a teammate must be quicker to take it over
_DEFAULT_ABILITIES, _DEFAULT_TACTICS = Abilities(), Tactics()


class Player:
    """Localises, tracks the ball, chooses a role, and runs the game, body and head states.

    `number` runs from 1, the goalie, to 5. With no `start` and no call from the referee, it knows
    only that it is in its own half.
    """

    def __init__(
        self,
        number: int,
        *,
        seed: int = 0,
        start: Pose2D | None = None,
        abilities: Abilities = _DEFAULT_ABILITIES,
        tactics: Tactics = _DEFAULT_TACTICS,
    ) -> None:
        self.localiser = Localiser(np.random.default_rng([seed, number]), number == GOALIE)
        if start:
            self.localiser.start_at([start])
        ball = BallFilter(abilities.ball_deceleration)
        self._me = me = Blackboard(number, abilities, tactics, self.localiser, ball, Role(number))
        self._game = StateMachine(game_states.GAME, me)
        table = goalie_states.GOALIE if number == GOALIE else body_states.PLAYER
        self._body = StateMachine(table, me)
        self._head = StateMachine(head_states.HEAD, me)
        self._team = TeamModel(number)
        self._robots: list[tuple[float, Vec]] = []  # when seen, and where in the odometry's frame
        self._sent: TeamMessage | None = None
        self._sent_at = -math.inf

    @property
    def belief(self) -> Belief:
        """The player's estimates and current states."""
        return Belief(self._report(), self._game.name, self._body.name, self._head.name)

    @property
    def particles(self) -> Array:
        """A row of x, y and heading for each particle of the localisation."""
        return self.localiser.particles

    def step(
        self,
        time: float,
        percepts: Percepts,
        odometry: Pose2D,
        posture: Posture,
        game: Game,
        messages: Iterable[TeamMessage] = (),
    ) -> Output:
        """Decides, for each pair of pictures: 10 to 30 times a second. `time`, in s, must rise."""
        me = self._me
        if me.posture is Posture.FALLEN and posture is not Posture.FALLEN:
            self.localiser.after_fall()
            me.own_ball.forget()
        me.time, me.posture, me.game, me.request = time, posture, game, MotionRequest()
        blind = posture >= Posture.FALLEN or game.penalised
        self._perceive(Percepts() if blind else percepts, odometry, messages)
        self._choose_role()
        self._behave()
        return Output(me.request, me.head, self._message())

    def _perceive(self, seen: Percepts, odometry: Pose2D, messages: Iterable[TeamMessage]) -> None:
        me = self._me
        self.localiser.update(me.time, odometry, seen)
        me.own_ball.update(me.time, odometry, seen.ball)
        self._team.receive(me, messages)
        if seen.posts:
            me.post_seen_at = me.time
        if me.sees_ball:
            me.ball = me.own_ball.position
        else:
            told = None if self.localiser.lost else self._team.ball(me.time)
            me.ball = me.pose.to_local(told) if told else None
        robots = [odometry.to_world(robot) for robot in seen.robots]
        self._robots = [(me.time, robot) for robot in robots] + [
            (then, old)
            for then, old in self._robots
            if me.time - then < _OBSTACLE_TIMEOUT
            and all(old.distance(robot) > _SAME_ROBOT for robot in robots)
        ]
        me.obstacles = tuple(odometry.to_local(robot) for _, robot in self._robots)

    def _choose_role(self) -> None:
        me = self._me
        if me.number == GOALIE:
            me.chases = goalie_states.should_clear(me)
            return
        if me.game.stage is not Stage.PLAYING:
            me.role = Role(me.number)
        elif me.tactics.switching_roles and self._sent:
            me.role = self._team.role(self._sent)
        me.chases = me.role is Role.ATTACKER
        if not me.tactics.switching_roles and me.ball and me.ball.length < _FIXED_ROLE_RANGE:
            own, margin = time_to_ball(me), _FIXED_ROLE_HYSTERESIS * me.chases
            me.chases = all(own < mate.time_to_ball + margin for mate in self._team.mates)
        me.chases &= me.time >= me.barred_until

    def _behave(self) -> None:
        me, game, body, head = self._me, self._game, self._body, self._head
        returning = game.is_in(game_states.Penalised)
        game.switch(game_states.state_for(me.game))
        game.update()
        playing = game.is_in(game_states.Playing)
        if not playing or me.posture >= Posture.FALLEN:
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
        me = self._me
        if me.game.penalised:
            self._sent = None
            return None
        changed = self._sent is None or self._sent.role is not me.role
        if not changed and me.time - self._sent_at < _MESSAGE_PERIOD - 1e-6:
            return None
        self._sent, self._sent_at = self._report(), me.time
        return self._sent

    def _report(self) -> TeamMessage:
        me, own = self._me, self._me.own_ball
        ball = me.pose.to_world(own.position) if me.sees_ball else None
        seconds = time_to_ball(me)
        return TeamMessage(me.number, me.pose, me.role, seconds, ball, own.age, me.confused)
