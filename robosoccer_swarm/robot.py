"""One robot of the swarm: its brick's readings and its teammates' words in, a command out."""

import math
from collections.abc import Callable, Mapping

from robosoccer_comms.nxt_readings import Readings
from robosoccer_core.commands import Command
from robosoccer_core.geometry import Vec, clamp
from robosoccer_core.identity import RobotId
from robosoccer_core.settings import Settings
from robosoccer_swarm import _alone, _plain, _together
from robosoccer_swarm._mind import STILL, Doing, Mind, Motion, Unfinished
from robosoccer_swarm._travel import TO_OBJECT
from robosoccer_swarm.exchanges import Arrived, AskLocations, Exchange, Help, Location
from robosoccer_swarm.odometry import Pose
from robosoccer_swarm.states import FREE, TRANSITIONS, Event, State

_LOCATION_PERIOD = 0.2  # s
_LONGEST_STEP = 0.5  # s; time without readings does not run its time-outs down
_SETTLING, _SHOVE, _HOLD_GAIN = 0.6, 0.02, 2.5  # s, m, 1/s
_OVER_THE_TAPE = 0.03  # m
_PROGRESS, _STUCK_AFTER = 0.03, 4.0  # m, and s without that much
_WITH_A_PARTNER = (State.WAIT, State.HELP, State.PUSH_OUT)


def _push_out(me: Mind) -> Doing[Event]:
    return _together.push_together(me) if me.partner else _alone.push_alone(me)


_METHODS: Mapping[str, Mapping[State, Callable[[Mind], Doing[Event]]]] = {
    "plain": _plain.ACTIVITIES,
    "full": {
        State.SEARCH: _alone.search,
        State.TURN: _alone.turn,
        State.FOUND_SOMETHING: _alone.found_something,
        State.CHECK_WEIGHT: _alone.check_weight,
        State.PUSH_OUT: _push_out,
        State.ASK_FOR_HELP: _together.ask_for_help,
        State.WAIT: _together.wait,
        State.HELP: _together.help_caller,
    },
}


class SwarmRobot:
    """Give it every reading and every exchange, and pass on what `take_exchanges` returns."""

    def __init__(self, name: RobotId, start: Pose, settings: Settings) -> None:
        self.name = name
        self.state = State.SEARCH
        self._me = Mind(name, start, settings)
        self._full = settings.swarm.method == "full"
        self._activities = _METHODS[settings.swarm.method]
        self._activity = self._activities[self.state](self._me)
        self._inbox: list[Exchange] = []
        self._stamp: float | None = None
        self._tell_at = -math.inf
        self._advanced_at, self._advanced_to = 0.0, 0.0
        self._still_since, self._still_at = 0.0, 0.0  # s, and a value of `odometry.driven`

    @property
    def location(self) -> Location:
        me = self._me
        return Location(self.name, me.pose, me.odometry.uncertainty, self.state, me.partner)

    def hear(self, exchange: Exchange) -> None:
        """It answers only with its next reading, so a robot whose link is dead is silent."""
        me = self._me
        if not isinstance(exchange, Location):
            self._inbox = [*self._inbox[-20:], exchange]
        elif exchange.robot != self.name:
            me.teammates[exchange.robot], me.heard_at[exchange.robot] = exchange, me.now

    def take_exchanges(self) -> list[Exchange]:
        exchanges, self._me.outbox = self._me.outbox, []
        return exchanges

    def step(self, readings: Readings, running: bool = True) -> Command:
        """While it is not `running`, it only keeps track of where it is, once it has run."""
        me, before = self._me, (self.state, self._me.partner)
        if not me.now:  # it may have been carried over the tape, and rolled into place
            me.odometry.count_from(readings.tachos)
            me.senses = readings
        self._sense(readings)
        if running:
            if self._stamp is not None:
                me.now += min(max(readings.stamp - self._stamp, 0.0), _LONGEST_STEP)
            self._answer()
        else:
            self._still_since = me.now
        self._stamp = readings.stamp
        me.motion = self._held(self._act()) if running else STILL
        if readings.stamp >= self._tell_at or before != (self.state, me.partner):
            self._tell_at = readings.stamp + _LOCATION_PERIOD
            me.outbox.insert(0, self.location)
        return Command(self.name, Vec(me.motion.speed, 0.0), me.motion.spin)

    def _sense(self, readings: Readings) -> None:
        me, driven = self._me, self._me.odometry.driven
        me.odometry.count(readings.tachos)
        if readings.stamp > me.senses.stamp:
            me.speed = (me.odometry.driven - driven) / (readings.stamp - me.senses.stamp)
        met_tape = readings.at_tape and not me.senses.at_tape
        if met_tape:
            me.tape_way = -1 if me.odometry.driven < driven - 0.002 else 1
        if self._full:
            if met_tape:
                me.odometry.meet_tape(me.tape_way)
            elif not readings.at_tape:
                me.outside = me.at_edge and me.odometry.overshoot > _OVER_THE_TAPE
                if not me.outside:
                    me.odometry.stay_inside()
        me.senses = readings

    def _answer(self) -> None:
        me = self._me
        for exchange in self._inbox:
            match exchange:
                case AskLocations(caller) if caller != self.name:
                    self._tell_at = -math.inf
                case Help(caller, self.name) if self._will_help(caller):
                    if self.state is State.ASK_FOR_HELP and not me.call:
                        me.unfinished = Unfinished(me.pose.ahead(TO_OBJECT))
                    me.partner, me.call = caller, exchange
                    self._enter(Event.CALLED)
                case Arrived(me.partner, self.name):
                    me.helper_arrived = True
        self._inbox.clear()

    def _will_help(self, caller: RobotId) -> bool:
        location = self.location
        if not self._full:
            return not location.busy
        return _together.gives_way(location, caller) if location.busy else not self._me.astray

    def _act(self) -> Motion:
        me = self._me
        if me.motion.speed <= 0 or me.odometry.driven > self._advanced_to + _PROGRESS:
            self._advanced_to, self._advanced_at = me.odometry.driven, me.now
        me.stalled = me.now - self._advanced_at
        if self._full and me.stalled > _STUCK_AFTER and Event.STUCK in TRANSITIONS[self.state]:
            self._enter(Event.STUCK)
        for _ in State:  # enough to pass through every state at once, and never for ever
            try:
                return next(self._activity)
            except StopIteration as end:
                self._enter(end.value)
        return STILL

    def _held(self, motion: Motion) -> Motion:
        """Idle motors roll, so a robot that means to stay pushes back when it is shoved."""
        me = self._me
        if motion.speed:
            self._still_since = me.now
        if me.now < self._still_since + _SETTLING:
            self._still_at = me.odometry.driven
        shoved = me.odometry.driven - self._still_at
        if self._full and abs(shoved) > _SHOVE:
            top = me.swarm.speed
            return motion._replace(speed=clamp(-_HOLD_GAIN * shoved, -top, top))
        return motion

    def _enter(self, event: Event) -> None:
        me = self._me
        if event is Event.STUCK and me.partner and not me.call:
            me.unfinished = Unfinished(me.pose.ahead(TO_OBJECT), me.pose.heading)
        if self.state is State.PUSH_OUT:
            me.worked_at = me.now
        me.cause, self.state = event, TRANSITIONS[self.state][event]
        if self.state not in _WITH_A_PARTNER:
            me.partner = None
        if self.state in FREE:
            me.call = None
        self._activity = self._activities[self.state](me)
