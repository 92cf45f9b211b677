"""The game's states. The referee picks one, and it resets the localisation where rules allow."""

from robosoccer_core.geometry import Vec
from robosoccer_humanoid.cognition import field, positioning
from robosoccer_humanoid.cognition.body_states import go_to_place
from robosoccer_humanoid.cognition.interface import Action, Game, MotionRequest, Posture, Stage
from robosoccer_humanoid.cognition.state_machine import State, Table

_KICKOFF_WAIT = 10.0  # s that the team kicking off has the ball to itself
_IN_PLAY = (0.4, 0.15)  # m that the ball must have moved, and more for each m of distance
_ON_TOUCHLINE, _LOST_IN_SET, _CARRIED = 0.3, 0.5, 0.2  # m of deviation from a known place


class Initial(State):
    """Keeps resetting the localisation, since the robot may be carried until the last moment."""

    def update(self) -> None:
        self.me.localiser.start_at([positioning.before_the_game(self.me.number)], _ON_TOUCHLINE)


class Ready(State):
    resting = False

    def update(self) -> None:
        me = self.me
        me.own_ball.forget()
        place = positioning.at_kickoff(me.number, me.game.our_kickoff).position
        self.resting = go_to_place(me, place, place + Vec(field.HALF_LENGTH, 0.0), self.resting)


class Set(State):
    """Stands. A robot that did not reach its place is carried there."""

    def entry(self) -> None:
        if self.me.localiser.lost:
            self._start_in_place(_LOST_IN_SET)

    def update(self) -> None:
        if self.me.posture is Posture.LIFTED:
            self._start_in_place(_CARRIED)

    def exit(self) -> None:
        if not self.me.game.our_kickoff:
            self.me.barred_until = self.me.time + _KICKOFF_WAIT

    def _start_in_place(self, deviation: float) -> None:
        place = positioning.at_kickoff(self.me.number, self.me.game.our_kickoff)
        self.me.localiser.start_at([place], deviation)


class Playing(State):
    def update(self) -> None:
        me = self.me
        if me.time < me.barred_until and me.ball:
            moved = me.pose.to_world(me.ball).length
            if moved > _IN_PLAY[0] + _IN_PLAY[1] * me.ball.length:
                me.barred_until = me.time


class Penalised(State):
    def exit(self) -> None:
        self.me.localiser.start_at(positioning.after_a_penalty())
        self.me.own_ball.forget()


class Finished(State):
    def update(self) -> None:
        self.me.request = MotionRequest(Action.SIT)


_STAGES = dict(zip(Stage, (Initial, Ready, Set, Playing, Finished), strict=True))

GAME: Table = {state: {} for state in (*_STAGES.values(), Penalised)}


def state_for(game: Game) -> type[State]:
    return Penalised if game.penalised else _STAGES[game.stage]
