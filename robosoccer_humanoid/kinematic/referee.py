"""The people at the field: they call the game, put the ball back, and carry robots."""

import math
from collections.abc import Mapping

from robosoccer_core.geometry import ZERO, Vec, clamp
from robosoccer_core.identity import Team
from robosoccer_humanoid.kinematic.carpet import Carpet, Shirt, seen_by
from robosoccer_humanoid.mind import field, places
from robosoccer_humanoid.mind.interface import Action, Game, Pose, Posture, Stage

_LONGEST = {Stage.INITIAL: 1.0, Stage.READY: 45.0, Stage.SET: 3.0}  # s
_PENALTY = 45.0  # s
_THROW_IN = Vec(field.HALF_LENGTH - 1.0, field.HALF_WIDTH - 0.4)  # the farthest it is put back


class Referee:
    """Once it has been told to `obey` a GameController, it leaves all calls to that."""

    def __init__(self, carpet: Carpet, stage: Stage) -> None:
        self.stage, self.kicking = stage, Team.BLUE
        self.score = dict.fromkeys(Team, 0)
        self._carpet, self._in_stage = carpet, 0.0
        self._penalties: dict[Shirt, float] = {}  # s left of each
        self._own_calls = True

    def game(self, shirt: Shirt) -> Game:
        return Game(self.stage, shirt[0] is self.kicking, shirt in self._penalties)

    def obey(self, games: Mapping[Shirt, Game]) -> None:
        self._own_calls = False
        for shirt, game in games.items():
            self.kicking = shirt[0] if game.our_kickoff else shirt[0].opponent
            if game.stage is not self.stage:
                self._enter(game.stage)
            if game.penalised and shirt not in self._penalties:
                self.penalise(shirt, math.inf)
            elif not game.penalised:
                self._penalties.pop(shirt, None)

    def penalise(self, shirt: Shirt, seconds: float = _PENALTY) -> None:
        """It waits on the touchline away from the ball, beside any others."""
        team, _ = shirt
        left, right = places.after_a_penalty()
        pose = right if seen_by(team, Pose(self._carpet.ball)).position.y > 0 else left
        aside = 0.3 * sum(other is team for other, _ in self._penalties)
        self._carpet.figures[shirt].carry_to(seen_by(team, pose.moved(Pose(Vec(0.0, aside)))))
        self._penalties[shirt] = seconds

    def step(self, seconds: float) -> None:
        self._in_stage += seconds
        self._penalties = {s: left - seconds for s, left in self._penalties.items() if left > 0}
        if self.stage is Stage.PLAYING:
            self._watch_ball()
        if not self._own_calls:
            return
        for shirt, figure in self._carpet.figures.items():
            x, y = figure.pose.position
            astray = max(abs(x) - field.HALF_LENGTH, abs(y) - field.HALF_WIDTH) > field.BORDER
            if astray or shirt in self._carpet.pushers:
                self.penalise(shirt)
        if self._in_stage > _LONGEST.get(self.stage, math.inf) or self._all_ready():
            self._enter(Stage(self.stage + 1))

    def _all_ready(self) -> bool:
        if self.stage is not Stage.READY or self._in_stage < 2.0:
            return False
        figures = self._carpet.figures.values()
        return all(
            f.request.action is Action.STAND and f.posture is Posture.UPRIGHT for f in figures
        )

    def _enter(self, stage: Stage) -> None:
        self.stage, self._in_stage = stage, 0.0
        if stage is Stage.SET:
            self._carpet.put_ball(ZERO)
        for (team, number), figure in self._carpet.figures.items():
            place = seen_by(team, places.at_kickoff(number, team is self.kicking))
            if (team, number) in self._penalties:
                continue
            if stage is Stage.INITIAL:
                figure.carry_to(seen_by(team, places.before_the_game(number)))
            elif stage is Stage.SET and figure.pose.position.distance(place.position) > 1.0:
                figure.carry_to(place)

    def _watch_ball(self) -> None:
        x, y = self._carpet.ball
        over_end = abs(x) > field.HALF_LENGTH + field.BALL_RADIUS
        if over_end and abs(y) < field.POST_Y:
            scorer = Team.BLUE if x > 0 else Team.YELLOW
            self.score[scorer] += 1
            self._carpet.put_ball(ZERO)
            if self._own_calls:
                self.kicking = scorer.opponent
                self._enter(Stage.READY)
        elif over_end or abs(y) > field.HALF_WIDTH + field.BALL_RADIUS:
            x += -1.0 if self._carpet.last_touch is Team.BLUE else 1.0
            place = Vec(clamp(x, -_THROW_IN.x, _THROW_IN.x), math.copysign(_THROW_IN.y, y))
            self._carpet.put_ball(place)
