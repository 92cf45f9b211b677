"""The game's states. The referee picks one, and it tells localisation where robots are put."""

from robosoccer_core.geometry import Vec
from robosoccer_humanoid.mind import field, places
from robosoccer_humanoid.mind.body_states import take_place
from robosoccer_humanoid.mind.interface import Action, Game, MotionRequest, Posture, Stage
from robosoccer_humanoid.mind.machine import State, Table

_KICKOFF_WAIT = 10.0  # s that the team kicking off has the ball to itself
_IN_PLAY = 0.4  # m that the ball must have moved


class Initial(State):
    """The robot may be carried about until the last moment, so it keeps starting afresh."""

    def update(self) -> None:
        self.now.localiser.start_at([places.before_the_game(self.now.number)], 0.3)


class Ready(State):
    resting = False

    def update(self) -> None:
        now = self.now
        now.own_ball.forget()
        place = places.at_kickoff(now.number, now.game.our_kickoff).position
        self.resting = take_place(now, place, place + Vec(field.HALF_LENGTH, 0.0), self.resting)


class Set(State):
    """A robot that did not reach its place is carried there."""

    def entry(self) -> None:
        if self.now.localiser.lost:
            self._start_in_place(0.5)

    def update(self) -> None:
        if self.now.posture is Posture.LIFTED:
            self._start_in_place(0.2)

    def exit(self) -> None:
        if not self.now.game.our_kickoff:
            self.now.barred_until = self.now.time + _KICKOFF_WAIT

    def _start_in_place(self, deviation: float) -> None:
        place = places.at_kickoff(self.now.number, self.now.game.our_kickoff)
        self.now.localiser.start_at([place], deviation)


class Playing(State):
    def update(self) -> None:
        now = self.now
        if now.time < now.barred_until and now.ball:
            moved = now.pose.to_outer(now.ball).length
            if moved > _IN_PLAY + 0.15 * now.ball.length:
                now.barred_until = now.time


class Penalised(State):
    def exit(self) -> None:
        self.now.localiser.start_at(places.after_a_penalty())
        self.now.own_ball.forget()


class Finished(State):
    def update(self) -> None:
        self.now.request = MotionRequest(Action.SIT)


_STAGES = dict(zip(Stage, (Initial, Ready, Set, Playing, Finished), strict=True))

GAME: Table = {state: {} for state in (*_STAGES.values(), Penalised)}


def called_for(game: Game) -> type[State]:
    return Penalised if game.penalised else _STAGES[game.stage]
