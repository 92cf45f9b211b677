"""A state machine: states that report events, and a table that says where each event leads."""

import math
from collections.abc import Mapping

from robosoccer_core.aliases import alias_members
from robosoccer_humanoid.cognition.blackboard import Blackboard

_MAX_TRANSITIONS = 3  # in one step


@alias_members(now="me")
class State:
    """A state, named after its class. Each visit makes a new instance."""

    timeout = math.inf
    """Seconds after which the default `update` returns "done"."""

    def __init__(self, me: Blackboard) -> None:
        self.me = me
        self._entered_at = me.time

    @property
    def seconds(self) -> float:
        """Since the state was entered."""
        return self.me.time - self._entered_at

    def entry(self) -> None:
        """Called once, before the first update."""

    def update(self) -> str | None:
        """Acts for one step, or returns an event."""
        return "done" if self.seconds > self.timeout else None

    def exit(self) -> None:
        """Called once, after the last update."""


Table = Mapping[type[State], Mapping[str, type[State]]]


class StateMachine:
    """Runs the states of a table, starting with its first."""

    def __init__(self, table: Table, me: Blackboard) -> None:
        self._table, self._me = table, me
        self._state = next(iter(table))(me)
        self._state.entry()

    @property
    def name(self) -> str:
        return type(self._state).__name__

    def is_in(self, *states: type[State]) -> bool:
        return type(self._state) in states

    def switch(self, state: type[State]) -> None:
        """Enters `state`, unless that is already running."""
        if not self.is_in(state):
            self._state.exit()
            self._state = state(self._me)
            self._state.entry()

    def update(self) -> None:
        """Updates the state. A new state acts in the same step, so a transition costs no time."""
        for _ in range(_MAX_TRANSITIONS):
            event = self._state.update()
            if event is None:
                return
            self.switch(self._table[type(self._state)][event])
