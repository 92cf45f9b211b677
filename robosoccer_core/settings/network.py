"""The other machines of a match."""

from robosoccer_core.settings.section import Section, setting


class Network(Section):
    peers: tuple[str, ...] = setting((), "The other machines' addresses; none keeps to loopback")
