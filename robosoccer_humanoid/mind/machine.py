"""A state machine: states that report events, and a table that says where each event leads."""

from collections.abc import Mapping

from robosoccer_humanoid.mind.situation import Situation


class State:
    """Named after its class. A new one is made for each visit, so it may keep what it likes."""

    def __init__(self, now: Situation) -> None:
        self.now = now
        self._entered_at = now.time

    @property
    def seconds(self) -> float:
        return self.now.time - self._entered_at

    def entry(self) -> None:
        """Called once, before the first update."""

    def update(self) -> str | None:
        """Acts for one step, or returns an event."""
        return None

    def exit(self) -> None:
        """Called once, after the last update."""


Table = Mapping[type[State], Mapping[str, type[State]]]


class Machine:
    """Starts in the table's first state."""

    def __init__(self, table: Table, now: Situation) -> None:
        self._table, self._now = table, now
        self._state = next(iter(table))(now)
        self._state.entry()

    @property
    def name(self) -> str:
        return type(self._state).__name__

    def is_in(self, *states: type[State]) -> bool:
        return type(self._state) in states

    def switch(self, state: type[State]) -> None:
        """For an event from outside. A state that is already running carries on."""
        if not self.is_in(state):
            self._state.exit()
            self._state = state(self._now)
            self._state.entry()

    def update(self) -> None:
        """A new state acts in the same step, so that a change of state costs no time."""
        for _ in range(3):
            event = self._state.update()
            if event is None:
                return
            self.switch(self._table[type(self._state)][event])
